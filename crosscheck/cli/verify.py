"""``crosscheck verify``."""

import re
from dataclasses import replace

import dmwc_ref
from crosscheck.cli.common import console, parsing
from crosscheck.cli.common.graphs import problem_in
from crosscheck.commands import outputs
from crosscheck.commands.problem import Problem, read_source
from crosscheck.errors import Exit
from crosscheck.execute.io_formats import bare_answer
from crosscheck.options.choices import Choices
from crosscheck.options.of_files import GRAPH_COMMANDS
from crosscheck.report.escaping import printable
from dmwc_ref import Answer, InputError, Status
from dmwc_ref.formats.answers import parse_answer, parse_partition
from dmwc_ref.formats.source import Source
from dmwc_ref.proofs import checker
from dmwc_ref.proofs.certificate import digest, parse_certificate


def _verify(choices: Choices) -> int:
    file, answer = choices.arguments
    certificate = choices["certificate"]
    json_file = choices["json_file"]
    inputs = [file, answer, certificate]
    if inputs.count(outputs.STDOUT) > 1:
        raise InputError("only one of the files can be '-', standard input")
    proof = read_source(certificate) if certificate else None
    # A certificate names the instance as its prover had it, with the idle vertices or without.
    problem = problem_in(file, choices, lambda whole: proof is None or digest(whole) in proof.text)
    claimed = _answer_in(read_source(answer, choices["encoding"]), problem)
    code, word, reason = _check(problem, claimed, proof)
    console.beside(json_file)(printable(f"{word}: {reason}"))
    console.write_json(json_file, {"verdict": word, "reason": reason})
    return code


def _answer_in(source: Source, problem: Problem) -> Answer:
    """Our own text; or with no ``s`` line, a label for each vertex, or a value."""
    instance = problem.as_read
    fields = source.text.split()
    if not re.search(r"(?mi)^[ \t]*[sv][ \t;]", source.text) and len(fields) in (1, instance.n):
        output = "labels" if len(fields) == instance.n else "value"
        source = replace(source, text=bare_answer(source, output))
    return parse_partition(source, instance, problem.source) or parse_answer(source, instance)


def _check(problem: Problem, answer: Answer, proof: Source | None) -> tuple[Exit, str, str]:
    instance = problem.instance
    claim = f"the answer is {answer.status}"
    if answer.status is Status.CUT:
        verdict = dmwc_ref.verify(instance, answer)
        weight = problem.weight(verdict.weight or 0)
        if verdict.fault == "over-budget":
            return Exit.WRONG, "INVALID", f"the cut weighs {weight}, which is over the budget"
        if verdict.fault:
            return Exit.WRONG, "INVALID", verdict.reason
        claim = f"a cut of weight {weight}"
    if proof is None:
        if answer.status is Status.CUT:
            return Exit.AGREED, "VALID", claim
        return Exit.INCONCLUSIVE, "INCONCLUSIVE", f"{claim}, with no cut or --certificate to check"

    try:
        checker.check_answer(instance, answer, parse_certificate(proof))
    except (checker.NotProvedError, InputError) as error:
        return Exit.WRONG, "NOT PROVED", str(error)
    within = "" if instance.budget is None else " within the budget"
    if answer.status is Status.NO:
        return Exit.AGREED, "PROVED", f"there is no cut{within}"
    return Exit.AGREED, "PROVED", f"{claim}{within or ', and none is cheaper'}"


COMMAND = parsing.Command(
    "verify",
    GRAPH_COMMANDS["verify"],
    _verify,
    "Check that a cut is valid, or that an answer is proved.",
    parsing.file("file"),
    parsing.file("answer"),
    examples={"verify graph.dmwc answer.txt --certificate proof.json": "Check an optimum."},
)
