"""``crosscheck verify`` and ``crosscheck export``."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from crosscheck.cli import console
from crosscheck.cli.reading import Problem, read_problem, read_source
from crosscheck.exits import Exit
from crosscheck.reports.escaping import printable
from dmwc_ref import Answer, InputError, Instance, Status, verify
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.proofs import checker, export
from dmwc_ref.proofs.certificate import parse_certificate


def verify_file(given: Mapping[str, Any]) -> int:
    inputs = [given[name] for name in ("file", "answer", "certificate")]
    if inputs.count(console.STDOUT) > 1:
        raise InputError("only one of the files can be '-', standard input")
    console.check_outputs({"--json": given["json_file"]}, *inputs)
    problem = read_problem(given)
    answer = parse_answer(read_source(given["answer"], given["encoding"]), problem.as_read)
    code, word, reason = _ruling(problem, answer, given["certificate"])
    console.beside(given["json_file"])(printable(f"{word}: {reason}"))
    console.write_json(given["json_file"], {"verdict": word, "reason": reason})
    return code


def _ruling(problem: Problem, answer: Answer, certificate: Path | None) -> tuple[Exit, str, str]:
    instance, claim = problem.instance, f"the answer is {answer.status}"
    if answer.status is Status.CUT:
        verdict = verify(instance, answer)
        weight = problem.weight(verdict.weight or 0)
        if verdict.fault == "over-budget":
            return Exit.WRONG, "INVALID", f"the cut weighs {weight}, which is over the budget"
        if verdict.fault:
            return Exit.WRONG, "INVALID", verdict.reason
        claim = f"a cut of weight {weight}"
    if certificate is None:
        if answer.status is Status.CUT:
            return Exit.AGREED, "VALID", claim
        return Exit.INCONCLUSIVE, "INCONCLUSIVE", f"{claim}, with no cut or --certificate to check"

    source = read_source(certificate)
    try:
        checker.check_answer(instance, answer, parse_certificate(source))
    except (checker.NotProvedError, InputError) as error:
        return Exit.WRONG, "NOT PROVED", str(error)
    within = " within the budget" * (instance.budget is not None)
    if answer.status is Status.NO:
        return Exit.AGREED, "PROVED", f"there is no cut{within}"
    return Exit.AGREED, "PROVED", f"{claim}{within or ', and none is cheaper'}"


def export_file(paths: Sequence[Path], given: Mapping[str, Any]) -> int:
    suffixes = (".cnf", ".drup") if given["certificate"] else (".cnf", ".wcnf", ".lp", ".mps")
    for path in paths:
        if path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: the name must end in one of {', '.join(suffixes)}")
        console.check_outputs({"OUTPUT": path}, given["file"], given["certificate"])
    instance = read_problem(given).instance
    for path in paths:
        match path.suffix.lower()[1:]:
            case suffix if given["certificate"]:
                content = _proof_files(instance, given["certificate"])[suffix]
            case "cnf":
                content = export.as_cnf(instance)
            case "wcnf":
                content = export.as_wcnf(instance)
            case suffix:
                content = (export.as_lp if suffix == "lp" else export.as_mps)(instance)
        console.write(path, content)
    console.write_json(given["json_file"], {"files": list(map(str, paths))})
    return Exit.AGREED


def _proof_files(instance: Instance, path: Path) -> dict[str, str]:
    source = read_source(path)
    certificate = parse_certificate(source)
    if certificate.drup is None or not certificate.lower_bound:
        raise source.error("this proof is a packing of paths, and has no formula or DRUP lines")
    try:
        clauses = checker.hitting_formula(
            instance, checker.path_sets(instance, certificate), certificate.lower_bound - 1
        )
    except checker.NotProvedError as error:
        raise source.error(str(error)) from None
    return {"cnf": export.format_cnf(clauses), "drup": "\n".join(certificate.drup) + "\n"}
