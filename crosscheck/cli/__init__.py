"""The command line: the only place that parses arguments, prints or exits.

The subcommands that try a solver are in ``trials.py``, and each other one is the file of its name.
Heavy libraries are imported late, so ``--help`` is quick.
"""

import gc
import os
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

from crosscheck.cli import export, generate, lemmas, merge, power, solve, trials, verify
from crosscheck.cli.common.background import is_still_working
from crosscheck.cli.common.console import complain
from crosscheck.errors import Exit, StoppedError, SuiteError
from dmwc_ref import InputError

_SWITCH_SECONDS = 0.0005
_ALLOCATIONS_PER_COLLECTION = 20_000

crosscheck = trials.CAMPAIGN
for _command in trials.COMMANDS:
    crosscheck.add_command(_command)
for _module in (solve, verify, export, generate, merge, lemmas, power):
    crosscheck.add_command(_module.COMMAND)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        return int(crosscheck.main(arguments, "crosscheck", standalone_mode=False))
    except click.ClickException as error:
        complain(" ".join(error.format_message().split()))
        return Exit.BAD_INPUT
    except InputError as error:
        complain(str(error))
        return Exit.BAD_INPUT
    except (click.Abort, KeyboardInterrupt, StoppedError):
        complain("interrupted")
        return Exit.INTERRUPTED
    except (SuiteError, OSError, MemoryError) as error:
        complain(str(error) or "out of memory")
    except Exception:  # Python's own exit code, 1, would blame the solver on trial
        traceback.print_exc()
    return Exit.SUITE_FAILED


def run() -> NoReturn:
    # The jobs are threads that mostly wait. None should wait long for another to let go, and all
    # that has been imported need not be searched for garbage again and again.
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    code = main()
    if is_still_working():  # that thread is in C code, and would hold up the exit
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)
