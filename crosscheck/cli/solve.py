"""``crosscheck solve``."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import dmwc_ref
from crosscheck.cli.common import console, parsing
from crosscheck.cli.common.console import with_ticks
from crosscheck.cli.common.graphs import DRAWINGS, as_json, drawing_of, problem_in, remarks
from crosscheck.commands import outputs
from crosscheck.commands.problem import Problem
from crosscheck.errors import Exit, SuiteError
from crosscheck.options.choices import Choices
from crosscheck.options.of_files import GRAPH_COMMANDS
from crosscheck.wording import counted
from dmwc_ref import Answer, InputError, Status, format_answer, verify
from dmwc_ref.answer import Obstacle
from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.oracles import backends

#: Without --timeout, the search for a certificate still ends.
_PROOF_SECONDS = 300.0


def _solve(choices: Choices) -> int:
    (file,) = choices.arguments
    method = choices["method"]
    backend = choices["backend"]
    timeout = choices["timeout"]
    certificate = choices["certificate"]
    drawing = choices["draw"]
    explain = choices["explain"]
    json_file = choices["json_file"]
    if drawing and drawing.suffix.lower() not in DRAWINGS:
        raise InputError(f"--draw {drawing}: the name must end in one of {', '.join(DRAWINGS)}")
    _refuse_conflicts(method, backend, explain, certificate)
    started = time.monotonic()
    try:
        problem = with_ticks(
            partial(problem_in, file, choices),
            timeout,
            lambda: "still reading",
            grace=1,
        )
    except TimeoutError:
        return _unread(file, json_file)
    left = timeout and max(0.05, timeout - (time.monotonic() - started))
    bounds = Bounds(problem.instance)
    story: list[str] = []
    code = Exit.AGREED
    try:
        work = _method(problem, method, backend, left, bounds, story if explain else None)
        answer = with_ticks(work, left, lambda: _state(problem, bounds))
    except TimeoutError:
        answer = bounds.answer()
    except KeyboardInterrupt:
        answer = bounds.answer()
        code = Exit.INTERRUPTED
    _check(problem, answer, method)
    if answer.status is Status.UNKNOWN:
        code = code or Exit.INCONCLUSIVE

    comments = [*story, *remarks(problem, answer, method)]
    printed = "".join(f"c {line}\n" for line in comments) + format_answer(answer, problem.as_read)
    console.beside(json_file)(printed.rstrip("\n"))
    console.write_json(json_file, as_json(problem, answer, method))
    if drawing:
        outputs.write(drawing, drawing_of(problem, answer.cut, drawing.suffix.lower()))
    if certificate and code is Exit.AGREED:
        return _certify(problem, answer, certificate, timeout or _PROOF_SECONDS)
    return code


def _refuse_conflicts(
    method: str, backend: str | None, explain: bool, certificate: Path | None
) -> None:
    if explain and method != "fpt":
        raise InputError("--explain tells a run of the paper's algorithm: add --method fpt")
    if certificate and method == "approx":
        raise InputError("--certificate needs an exact method, and approx is not one")
    if backend is not None:
        if method != "ilp":
            raise InputError("--backend names a solver for the ILP: add --method ilp")
        backends.require(backend)


def _check(problem: Problem, answer: Answer, method: str) -> None:
    """No cut is printed that the verifier has not accepted."""
    if answer.obstacle is Obstacle.WEIGHTS and answer.best_cut is None:
        raise InputError(f"--method {method}: {answer.reason}; --method sat has no such limit")
    if answer.obstacle is Obstacle.WRONG_BACKEND:
        raise SuiteError(answer.reason)
    for cut, budget in ((answer.cut, problem.instance.budget), (answer.best_cut, None)):
        if cut is not None and not (verdict := verify(problem.instance.with_budget(budget), cut)):
            raise SuiteError(f"the method {method} gave a wrong cut: {verdict.reason}")


def _unread(file: Path, json_file: Path | None) -> int:
    console.complain(f"{file}: the time was up before the file was read")
    console.beside(json_file)("c UNPROVED: out of time while reading\ns UNKNOWN")
    unknown = dict.fromkeys(["weight", "cut", "lower_bound", "best_cut"])
    console.write_json(json_file, {"status": Status.UNKNOWN, **unknown, "proved": False})
    return Exit.INCONCLUSIVE


def _method(
    problem: Problem,
    method: str,
    backend: str | None,
    seconds: float | None,
    bounds: Bounds,
    story: list[str] | None,
) -> Callable[[], Answer]:
    def by_fpt() -> Answer:
        from dmwc_fpt import solve_fpt

        deadline = Deadline(seconds)
        answer = solve_fpt(problem.instance, time_limit=seconds)
        if story is not None:
            story.extend(_story(problem, deadline))
        return answer

    if method == "auto":
        from dmwc_ref.fast.entry import solve_watched

        return partial(solve_watched, bounds, seconds)
    if method == "fpt":
        return by_fpt
    if backend is not None:
        return lambda: dmwc_ref.solve_ilp(problem.instance, time_limit=seconds, backend=backend)
    solver = getattr(dmwc_ref, f"solve_{method}")
    return lambda: solver(problem.instance, time_limit=seconds)


def _story(problem: Problem, deadline: Deadline) -> Iterator[str]:
    from crosscheck.report.explanation import account

    try:
        for paragraph in account(problem.instance, None, "small", 0, deadline):
            yield from paragraph.lines
    except (OutOfTimeError, InputError) as error:
        yield f"The account ends here: {str(error) or 'out of time'}."


def _state(problem: Problem, bounds: Bounds) -> str:
    lower = f"; no cut is under {problem.weight(bounds.lower)}"
    upper = f"best so far {problem.weight(bounds.upper)}" if bounds.best else "no cut yet"
    return f"still solving{lower}; {upper}" if bounds.lower or bounds.best else "still solving"


def _certify(problem: Problem, answer: Answer, path: Path, seconds: float) -> int:
    from dmwc_ref.proofs.certificate import format_certificate
    from dmwc_ref.proofs.checker import NotProvedError
    from dmwc_ref.proofs.prover import OutOfReachError, prove

    try:
        certificate = with_ticks(
            lambda: prove(problem.instance, answer, seconds), seconds, lambda: "still proving"
        )
    except (OutOfReachError, TimeoutError) as error:
        console.complain(
            f"NOT PROVED: a certificate is out of reach: {str(error) or 'out of time'}"
        )
        return Exit.INCONCLUSIVE
    except NotProvedError as error:
        raise SuiteError(f"the answer is refuted by the search for its proof: {error}") from None
    outputs.write(path, format_certificate(certificate))
    method = (
        f"{len(certificate.paths)} paths and a {'DRUP proof' if certificate.drup else 'packing'}"
    )
    if leaves := sum((len(part.tree) + 1) // 2 for part in certificate.parts):
        method = f"branching on labels, with {counted(leaves, 'dual solution')}"
    console.complain(f"proved by {method}, in {path}")
    return Exit.AGREED


COMMAND = parsing.Command(
    "solve",
    GRAPH_COMMANDS["solve"],
    _solve,
    "Solve one instance; '-' is standard input.",
    parsing.file("file"),
    examples={"solve roads.csv --terminals a,b,c --kind edge": "Find the cheapest roads to close."},
)
