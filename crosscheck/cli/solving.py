"""``crosscheck solve``."""

import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any, TypeVar

import dmwc_ref
from crosscheck.cli import console
from crosscheck.cli.instances import SOLVING_THREAD
from crosscheck.cli.reading import Problem, read_problem
from crosscheck.cli.showing import as_json, remarks, write_drawing
from crosscheck.errors import SuiteError
from crosscheck.exits import Exit
from crosscheck.reports.explanation import explain
from dmwc_fpt.sampling import smaller_family
from dmwc_fpt.solver import run
from dmwc_ref import Answer, InputError, Status, format_answer, verify
from dmwc_ref.fast import solve_watched
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.highs import TOO_HEAVY

T = TypeVar("T")
_FIRST_TICK, _GRACE_SECONDS = 2.0, 2.0
#: Without --timeout, the search for a certificate still ends.
_PROOF_SECONDS = 300.0


def solve_file(given: Mapping[str, Any]) -> int:
    method, drawing, certificate = given["method"], given["draw"], given["certificate"]
    if given["explain"] and method != "fpt":
        raise InputError("--explain tells a run of the paper's algorithm: add --method fpt")
    if certificate and method == "approx":
        raise InputError("--certificate needs an exact method, and approx is not one")
    if drawing and drawing.suffix.lower() not in (".svg", ".html"):
        raise InputError(f"--draw {drawing}: the drawing is SVG; name a .svg or .html file")
    outputs = {"--json": given["json_file"], "--draw": drawing, "--certificate": certificate}
    console.check_outputs(outputs, given["file"])

    problem = read_problem(given)
    bounds, story = Bounds(problem.instance), list[str]()
    code = Exit.AGREED
    try:
        work = _method(problem, method, given["timeout"], bounds, story)
        answer = _with_ticks(work, given["timeout"], lambda: _state(problem, bounds))
    except TimeoutError:
        answer = bounds.answer()
    except KeyboardInterrupt:
        answer, code = bounds.answer(), Exit.INTERRUPTED
    if answer.reason == TOO_HEAVY:
        raise InputError(f"--method {method}: {TOO_HEAVY}; --method sat has no such limit")
    for cut, budget in ((answer.cut, problem.instance.budget), (answer.best_cut, None)):
        if cut is not None and not (verdict := verify(problem.instance.with_budget(budget), cut)):
            raise SuiteError(f"the method {method} gave a wrong cut: {verdict.reason}")
    if answer.status is Status.UNKNOWN:
        code = code or Exit.INCONCLUSIVE

    comments = [*(story if given["explain"] else []), *remarks(problem, answer, method)]
    printed = "".join(f"c {line}\n" for line in comments) + format_answer(answer, problem.as_read)
    console.beside(given["json_file"])(printed.rstrip("\n"))
    console.write_json(given["json_file"], as_json(problem, answer, method))
    if drawing:
        write_drawing(problem, answer.cut, drawing)
    if certificate and code is Exit.AGREED:
        return _certify(problem, answer, certificate, given["timeout"] or _PROOF_SECONDS)
    return code


def _method(
    problem: Problem, method: str, seconds: float | None, bounds: Bounds, story: list[str]
) -> Callable[[], Answer]:
    def by_fpt() -> Answer:
        result = run(problem.instance, smaller_family, seconds)
        story.extend(explain(problem.instance, result))
        return result.answer

    if method == "auto":
        return lambda: solve_watched(bounds, seconds)
    if method == "fpt":
        return by_fpt
    solver = getattr(dmwc_ref, f"solve_{method}")
    return lambda: solver(problem.instance, time_limit=seconds)


def _with_ticks(work: Callable[[], T], seconds: float | None, state: Callable[[], str]) -> T:
    """Work in another thread, so that this one can show progress, keep time and hear Ctrl-C."""
    future: Future[T] = Future()

    def perform() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=perform, name=SOLVING_THREAD, daemon=True).start()
    started, tick = time.monotonic(), _FIRST_TICK
    while not wait([future], timeout=0.1).done:
        elapsed = time.monotonic() - started
        if seconds is not None and elapsed > seconds + _GRACE_SECONDS:
            raise TimeoutError
        if elapsed >= tick:
            console.complain(f"{elapsed:.0f} s: {state()}")
            tick += min(tick, 60)
    return future.result()


def _state(problem: Problem, bounds: Bounds) -> str:
    lower = f"; no cut is under {problem.weight(bounds.lower)}" * bool(bounds.lower)
    upper = f"; best so far {problem.weight(bounds.upper)}" if bounds.best else ""
    return f"still solving{lower}{upper}"


def _certify(problem: Problem, answer: Answer, path: Path, seconds: float) -> int:
    from dmwc_ref.proofs.certificate import format_certificate
    from dmwc_ref.proofs.checker import NotProvedError
    from dmwc_ref.proofs.prover import OutOfReachError, prove

    try:
        certificate = _with_ticks(
            lambda: prove(problem.instance, answer, seconds), seconds, lambda: "still proving"
        )
    except (OutOfReachError, TimeoutError) as error:
        console.complain(
            f"NOT PROVED: a certificate is out of reach: {str(error) or 'out of time'}"
        )
        return Exit.INCONCLUSIVE
    except NotProvedError as error:
        raise SuiteError(f"the answer is refuted by the search for its proof: {error}") from None
    console.write(path, format_certificate(certificate))
    method = "a DRUP proof" if certificate.drup else "a packing"
    console.complain(f"proved by {len(certificate.paths)} paths and {method}, in {path}")
    return Exit.AGREED
