"""Solvers that go wrong on purpose: functions, and programs by ``python rogues.py NAME``.

Each behaves itself on trivial instances, and so gets past the questions before a campaign.
"""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import dmwc_ref
from dmwc_ref import Answer, Status, format_answer, read_instance, solve_brute, verify

MARKUP = '<script>alert("x")</script> ]]> \x1b[2J\x07 & {{ 7 * 7 }}\n::error::x ##[error]y'


def as_function(name):
    return "--solver", f"tests.crosscheck.rogues:{name}"


def as_command(name):
    return "--command", shlex.join([sys.executable, __file__, name, "{}"])


def rogue(mistake):
    def solver(instance):
        right = solve_brute(instance)
        return (mistake(instance, right) if instance.n > 3 else None) or right

    return solver


@rogue
def honest(instance, right):
    return right


@rogue
def without_witness(instance, right):
    if right.status is Status.CUT:
        return Answer(Status.VALUE, weight=right.weight) if instance.budget is None else YES
    return None


@rogue
def invalid_cut(instance, right):
    return Answer(Status.CUT, frozenset())


@rogue
def over_budget(instance, right):
    return solve_brute(instance.with_budget(None))


@rogue
def suboptimal(instance, right):
    if verify(instance, instance.deletable()):
        return Answer.from_cut(instance, instance.deletable())
    return None


@rogue
def wrong_value(instance, right):
    return Answer(Status.VALUE, weight=99) if instance.budget is None else right


@rogue
def false_no(instance, right):
    return Answer(Status.NO)


@rogue
def misses_when_deciding(instance, right):
    return right if instance.budget is None else Answer(Status.NO)


@rogue
def false_yes(instance, right):
    return right if instance.budget is None else YES


@rogue
def malformed(instance, right):
    return MARKUP


@rogue
def crash(instance, right):
    raise ValueError(MARKUP)


@rogue
def gives_up(instance, right):
    return Answer(Status.UNKNOWN)


@rogue
def segfaults(instance, right):
    os.kill(os.getpid(), signal.SIGSEGV)


@rogue
def exits(instance, right):
    os._exit(7)


@rogue
def floods(instance, right):
    while True:
        print("c " + "x" * 10_000)


@rogue
def chatters(instance, right):
    print("c noise\n" * 100_000, file=sys.stderr)


@rogue
def eats_memory(instance, right):
    hoard = []
    while len(hoard) < 100:
        hoard.append(b"x" * 10_000_000)
    time.sleep(600)


@rogue
def leaves_children(instance, right):
    for escapes in (False, True):
        sleeper = [sys.executable, "-c", "import time; time.sleep(600)"]
        Path(f"{subprocess.Popen(sleeper, start_new_session=escapes).pid}.pid").touch()


@rogue
def hangs(instance, right):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    leaves_children(instance)
    Path(f"{os.getpid()}.pid").touch()
    time.sleep(600)


@rogue
def flaky(instance, right):
    if not Path("failed once").exists():
        Path("failed once").touch()
        return Answer(Status.NO)
    return None


def sometimes(instance):
    """It fails three times in five, by a coin that no process shares with another."""
    if instance.n > 3 and os.urandom(1)[0] < 154:
        raise ValueError("unlucky")
    return dmwc_ref.solve_sat(instance)


def only_minimizes(instance):
    return dmwc_ref.solve_sat(instance.with_budget(None))


def two_bugs(instance):
    if instance.n > 3 and instance.budget is None:
        raise KeyError(instance.n)
    return Answer(Status.NO) if instance.n > 9 else dmwc_ref.solve_sat(instance)


def deletes_a_terminal(instance):
    return Answer.from_cut(instance, instance.terminals[1:])


YES = Answer(Status.YES)

if __name__ == "__main__":
    reply = globals()[sys.argv[1]](read_instance(sys.argv[2]))
    print(format_answer(reply) if isinstance(reply, Answer) else reply)
