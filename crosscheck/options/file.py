"""Options in a file: ``crosscheck.toml``, or ``[tool.crosscheck]`` in ``pyproject.toml``."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from crosscheck.instances.recipe import LAYOUTS
from crosscheck.options import of_trials
from crosscheck.options.choices import Choices, nearest, typed
from crosscheck.options.option import OTHERS, TRIALS, Option
from crosscheck.options.table import options_of
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

_OWN_FILE = Path("crosscheck.toml")
_PROJECT_FILE = Path("pyproject.toml")
#: These say what is on trial. Any of them on the command line replaces all of them in the file.
_ON_TRIAL = {"solvers", "commands", "maximize"}
#: These act at once, or choose the file.
_NOT_IN_A_FILE = ("config", "no-config", "cflags")


def default_file() -> Path | None:
    """The file in the current folder that a command would read."""
    if _OWN_FILE.is_file():
        return _OWN_FILE
    with suppress(OSError):
        content = _PROJECT_FILE.read_bytes()
        try:
            tools = tomllib.loads(content.decode()).get("tool")
            return _PROJECT_FILE if isinstance(tools, dict) and "crosscheck" in tools else None
        except ValueError:  # a broken file is our business only if it speaks of us
            return _PROJECT_FILE if b"tool.crosscheck" in content else None
    return None


def with_file(choices: Choices) -> Choices:
    """What is given already wins over the command's own table, and that over the top level."""
    if choices["config"] and choices["no_config"]:
        raise InputError("--config names a file, and --no-config says to read none")
    file = None if choices["no_config"] else choices["config"] or default_file()
    if file is None:
        return choices
    table, prefix = _table_in(file)
    shared = {key: value for key, value in table.items() if not isinstance(value, dict)}
    _check(shared, TRIALS, f"{file}: {prefix}")
    for command in table.keys() - shared.keys():
        if command not in TRIALS + OTHERS:
            advice = nearest(command, TRIALS + OTHERS)
            raise InputError(f"{file}: [{prefix}{command}]: there is no such command; {advice}")
        _check(table[command], (command,), f"{file}: {prefix}{command}.")

    command = choices.command
    own_keys = {} if command in shared else table.get(command, {})
    standing = _given(shared if command in TRIALS else {}, command, f"{file}: {prefix}")
    own = _given(own_keys, command, f"{file}: {prefix}{command}.")
    given = _overridden(_overridden(standing, own), choices.given)
    only_standing = frozenset(standing.keys() - own.keys() - choices.given.keys())
    if command in ("replay", "bench") and "with_features" in only_standing:
        given["with_features"] = _less(given["with_features"], [LAYOUTS])
    has_read = command in TRIALS or own_keys
    return replace(choices, given=given, file=file if has_read else None, standing=only_standing)


def _table_in(file: Path) -> tuple[dict[str, Any], str]:
    """With what stands before its keys in their full names."""
    try:
        content = tomllib.loads(file.read_text("utf-8-sig"))
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{file}: not TOML: {error}") from None
    tools = content.get("tool")
    if not isinstance(tools, dict) and file.name != _PROJECT_FILE.name:
        return content, ""
    table = tools.get("crosscheck") if isinstance(tools, dict) else None
    if not isinstance(table, dict):
        raise InputError(f"{file}: it has no table [tool.crosscheck]")
    return table, "tool.crosscheck."


def _by_name(*commands: str) -> dict[str, Option]:
    options = (option for command in reversed(commands) for option in options_of(command).values())
    return {option.name: option for option in options if option.name not in _NOT_IN_A_FILE}


def _check(table: Mapping[str, Any], commands: tuple[str, ...], place: str) -> None:
    """A mistake is told at once, though it may be in the table of another command."""
    options = _by_name(*commands)
    for key, value in table.items():
        if key not in options:
            raise InputError(f"{place}{quoted(key)[1:-1]}: no such option; {nearest(key, options)}")
        typed(options[key], value, place + key)


def _given(table: Mapping[str, Any], command: str, place: str) -> dict[str, Any]:
    options = _by_name(command)
    return {
        options[key].field: typed(options[key], value, place + key)
        for key, value in table.items()
        if key in options
    }


def _overridden(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    """Beside its own key, a later option replaces those that could not stand with it."""
    kept = dict(earlier)
    if not _ON_TRIAL.isdisjoint(later) and not _ON_TRIAL.isdisjoint(earlier):
        dropped = set(_ON_TRIAL)
        if "commands" in earlier and "commands" not in later:
            dropped.update(option.field for option in of_trials.PROGRAM)
            kept["with_features"] = _less(kept.get("with_features", ()), [LAYOUTS])
        kept = {field: value for field, value in kept.items() if field not in dropped}
    for one, opposite in (
        ("with_features", "without_features"),
        ("without_features", "with_features"),
    ):
        if one in later and opposite in kept:
            kept[opposite] = _less(kept[opposite], later[one])
    return kept | dict(later)


def _less(features: tuple[str, ...], unwanted: Any) -> tuple[str, ...]:
    return tuple(feature for feature in features if feature not in unwanted)
