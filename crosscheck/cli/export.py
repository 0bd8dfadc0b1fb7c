"""``crosscheck export``."""

from pathlib import Path

from crosscheck.cli.common import console, parsing
from crosscheck.cli.common.graphs import DRAWINGS, drawing_of, problem_in
from crosscheck.commands import outputs
from crosscheck.commands.problem import (
    Problem,
    is_mostly_idle,
    read_source,
)
from crosscheck.errors import Exit
from crosscheck.options.choices import Choices
from crosscheck.options.of_files import GRAPH_COMMANDS
from dmwc_ref import InputError, Instance, format_instance
from dmwc_ref.formats.answers import format_vertex
from dmwc_ref.proofs import checker
from dmwc_ref.proofs.certificate import parse_certificate


def _export(choices: Choices) -> int:
    file, *output = choices.arguments
    certificate = choices["certificate"]
    json_file = choices["json_file"]
    from dmwc_ref.proofs.export import as_cnf, as_lp, as_mps, as_wcnf

    writers = {".cnf": as_cnf, ".wcnf": as_wcnf, ".lp": as_lp, ".mps": as_mps}
    suffixes = (".cnf", ".drup") if certificate else (*writers, ".dmwc", *DRAWINGS)
    for path in output:
        if path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: the name must end in one of {', '.join(suffixes)}")
        outputs.check({"OUTPUT": path}, file, certificate)
    problem = problem_in(file, choices, keep_idle=lambda _: True)
    instance = problem.instance
    if is_mostly_idle(instance):
        cause = f"most of the {instance.n:,} vertices are on no edge, and each would be a variable"
        raise InputError(f"{file}: {cause}; is the count right?")

    def text_of(suffix: str) -> str:
        if certificate:
            return _proof_files(instance, certificate)[suffix]
        if suffix in DRAWINGS:
            return drawing_of(problem, None, suffix)
        return _as_dmwc(problem) if suffix == ".dmwc" else writers[suffix](instance)

    texts = {path: text_of(path.suffix.lower()) for path in output}  # any of them may be refused
    for path, text in texts.items():
        outputs.write(path, text)
    console.write_json(json_file, {"files": list(map(str, output))})
    return Exit.AGREED


def _as_dmwc(problem: Problem) -> str:
    """Comments keep what the format has no place for."""
    instance = problem.instance
    comments = []
    if problem.scale > 1:
        comments.append(f"the weights are {problem.scale} times those of the file")
    if instance.vertex_labels:
        for v in instance.vertices:
            if str(instance.label(v)) != str(v):
                comments.append(f"vertex {v} is {format_vertex(instance, v)}")
    return format_instance(instance, "\n".join(comments))


def _proof_files(instance: Instance, path: Path) -> dict[str, str]:
    from dmwc_ref.proofs.export import format_cnf

    source = read_source(path)
    certificate = parse_certificate(source)
    if certificate.drup is None or not certificate.lower_bound:
        raise source.error("this proof is a packing of paths or a branching, and has no DRUP lines")
    try:
        clauses = checker.hitting_formula(
            instance, checker.path_sets(instance, certificate), certificate.lower_bound - 1
        )
    except checker.NotProvedError as error:
        raise source.error(str(error)) from None
    return {".cnf": format_cnf(clauses), ".drup": "\n".join(certificate.drup) + "\n"}


COMMAND = parsing.Command(
    "export",
    GRAPH_COMMANDS["export"],
    _export,
    """Write an instance in other formats.

    An OUTPUT ends in .cnf, .wcnf, .lp or .mps for a formula, in .dmwc for our own format, or in
    .dot, .tex (TikZ) or .svg for a drawing.
    """,
    parsing.file("file"),
    parsing.files("output"),
    examples={"export graph.dmwc model.lp picture.svg": "Write its ILP, and draw it."},
)
