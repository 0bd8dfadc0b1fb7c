"""The command line: the only place that parses arguments, prints or exits.

Its modules import the rest of the project inside their commands, so that ``--help`` is instant.
"""

import os
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

from crosscheck.cli import campaigns, instances, studies
from crosscheck.cli.console import complain
from crosscheck.errors import SuiteError
from crosscheck.exits import Exit
from dmwc_ref import InputError

for _command in (*instances.COMMANDS, *campaigns.COMMANDS, *studies.COMMANDS):
    campaigns.crosscheck.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        return int(campaigns.crosscheck.main(arguments, "crosscheck", standalone_mode=False))
    except click.ClickException as error:
        complain(" ".join(error.format_message().split()))
        return Exit.BAD_INPUT
    except InputError as error:
        complain(str(error))
        return Exit.BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        complain("interrupted")
        return Exit.INTERRUPTED
    except (SuiteError, OSError, MemoryError) as error:
        complain(str(error) or "out of memory")
    except Exception:  # Python's own exit code, 1, would blame the solver on trial
        traceback.print_exc()
    return Exit.SUITE_FAILED


def run() -> NoReturn:
    code = main()
    if instances.is_still_solving():  # that thread is in C code, and would hold up the exit
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)
