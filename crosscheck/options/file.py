"""Options in a file: ``crosscheck.toml``, or ``[tool.crosscheck]`` in ``pyproject.toml``."""

import tomllib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from crosscheck.options.choices import Choices, nearest, typed
from crosscheck.options.table import FILE, PROGRAM, Option, Options, Table, is_a_trial
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

_OWN_FILE = Path("crosscheck.toml")
_PROJECT_FILE = Path("pyproject.toml")
#: This feature varies a program's text, and so suits neither a function nor a user's own files.
_LAYOUTS = ["layouts"]

_Values = Mapping[str, Any]


def default_file() -> Path | None:
    """The file in the current folder that a command would read."""
    return _OWN_FILE if _OWN_FILE.is_file() else _project_file()


def with_file(choices: Choices, table: Callable[[], Table]) -> Choices:
    """What is given already wins over the command's own table, and that over the top level."""
    if choices["config"] and choices["no_config"]:
        raise InputError("--config names a file, and --no-config says to read none")
    file = None if choices["no_config"] else choices["config"] or default_file()
    if file is None:
        return choices
    chosen = _with(choices, file, table())
    may_hide_a_solver = file == _OWN_FILE and not choices["config"] and not _names_a_solver(chosen)
    if (
        may_hide_a_solver
        and _project_file()
        and _names_a_solver(_with(choices, _PROJECT_FILE, table()))
    ):
        raise InputError(
            f"{_OWN_FILE} names no solver, and hides the one in {_PROJECT_FILE}; "
            "keep the options in one file, or choose one with --config"
        )
    return chosen


def _project_file() -> Path | None:
    with suppress(OSError):
        content = _PROJECT_FILE.read_bytes()
        try:
            tools = tomllib.loads(content.decode("utf-8-sig")).get("tool")
            return _PROJECT_FILE if isinstance(tools, dict) and "crosscheck" in tools else None
        except ValueError:  # a broken file is our business only if it speaks of us
            return _PROJECT_FILE if b"tool.crosscheck" in content else None
    return None


def _with(choices: Choices, file: Path, table: Table) -> Choices:
    content, prefix = _content_of(file)
    top_level = {key: value for key, value in content.items() if not isinstance(value, dict)}
    # A mistake is told at once, though it may be in the table of another command.
    _check(top_level, filter(is_a_trial, table.values()), f"{file}: {prefix}")
    for command in content.keys() - top_level.keys():
        if command not in table:
            advice = nearest(command, table)
            raise InputError(f"{file}: [{prefix}{command}]: there is no such command; {advice}")
        _check(content[command], [table[command]], f"{file}: {prefix}{command}.")

    command = choices.command
    options = choices.options
    own_keys = {} if command in top_level else content.get(command, {})
    standing = _given(top_level if is_a_trial(options) else {}, options, f"{file}: {prefix}")
    own = _given(own_keys, options, f"{file}: {prefix}{command}.")
    given = _overridden(_overridden(standing, own, options), choices.given, options)
    only_standing = frozenset(standing.keys() - own.keys() - choices.given.keys())
    if "terminals" in options and "with_features" in only_standing:
        given["with_features"] = _less(given["with_features"], _LAYOUTS)
    has_read = is_a_trial(options) or own_keys
    return replace(choices, given=given, file=file if has_read else None, standing=only_standing)


def _content_of(file: Path) -> tuple[dict[str, Any], str]:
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


def _by_name(commands: Iterable[Options]) -> dict[str, Option]:
    """Of the options that a file can give. That of the first command holds."""
    options = [option for each in commands for option in each.values()]
    return {o.name: o for o in reversed(options) if o.heading != FILE and not o.prints}


def _check(keys: _Values, commands: Iterable[Options], place: str) -> None:
    options = _by_name(commands)
    for key, value in keys.items():
        if key not in options:
            raise InputError(f"{place}{quoted(key)[1:-1]}: no such option; {nearest(key, options)}")
        typed(options[key], value, place + key)


def _given(keys: _Values, options: Options, place: str) -> dict[str, Any]:
    named = _by_name([options])
    own = {key: value for key, value in keys.items() if key in named}
    return {named[key].field: typed(named[key], value, place + key) for key, value in own.items()}


def _names_a_solver(choices: Choices) -> bool:
    return bool(_solvers_in(choices.given, choices.options))


def _solvers_in(values: _Values, options: Options) -> dict[str, Any]:
    return {field: value for field, value in values.items() if options[field].names_a_solver}


def _overridden(earlier: _Values, later: _Values, options: Options) -> dict[str, Any]:
    """Another solver replaces the earlier one, together with what was promised of that."""
    kept = dict(earlier)
    old = _solvers_in(earlier, options)
    new = _solvers_in(later, options)
    if old and new and old != new:
        dropped = set(old)
        if "expect" not in later:
            dropped.update(field for field in earlier if options[field].is_a_promise)
        if "commands" in old and "commands" not in new:
            dropped.update(field for field in earlier if options[field].heading == PROGRAM)
            if "with_features" in kept:
                kept["with_features"] = _less(kept["with_features"], _LAYOUTS)
        kept = {field: value for field, value in kept.items() if field not in dropped}
    opposites = {"with_features": "without_features", "without_features": "with_features"}
    for one, opposite in opposites.items():
        if one in later and opposite in kept:
            kept[opposite] = _less(kept[opposite], later[one])
    return kept | dict(later)


def _less(features: tuple[str, ...], unwanted: Any) -> tuple[str, ...]:
    return tuple(feature for feature in features if feature not in unwanted)
