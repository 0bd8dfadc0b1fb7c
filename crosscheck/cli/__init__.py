"""The command line: the only place that parses arguments, prints or exits.

The subcommands that try a solver are in ``trials.py``, and each other one is the file of its name.
Only the one that is called is imported, so that it starts quickly.
"""

import gc
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

import click

from crosscheck.background import is_still_working
from crosscheck.cli.common.console import complain, say
from crosscheck.errors import Exit, StoppedError, SuiteError
from dmwc_ref import InputError

_OTHER_COMMANDS = ("solve", "verify", "export", "generate", "merge", "lemmas", "power")


def command_line(with_others: bool = True) -> click.Group:
    from crosscheck.cli import trials

    others = map(_command, _OTHER_COMMANDS) if with_others else ()
    for command in (*trials.COMMANDS, *others):
        trials.CAMPAIGN.add_command(command)
    return trials.CAMPAIGN


def _command(name: str) -> Any:
    return import_module(f"{__name__}.{name}").COMMAND


def _dispatch(arguments: Sequence[str]) -> Any:
    if arguments and arguments[0] in _OTHER_COMMANDS:
        name, *rest = arguments
        return _command(name).main(rest, f"crosscheck {name}", standalone_mode=False)
    may_need_others = not {"-h", "--help", *_OTHER_COMMANDS}.isdisjoint(arguments)
    return command_line(may_need_others).main(arguments, "crosscheck", standalone_mode=False)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        return int(_dispatch(sys.argv[1:] if arguments is None else arguments))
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
    except Exception:  # Python's own exit code, 1, would blame the solver under test
        say(traceback.format_exc(), aside=True)
    return Exit.SUITE_FAILED


def run() -> NoReturn:
    code = main()
    gc.freeze()  # else the interpreter would search all that is left for garbage as it ends
    if is_still_working():  # that thread is in C code, and would hold up the exit
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(code)
    sys.exit(code)
