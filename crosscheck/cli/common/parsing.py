"""Click's commands, made from the table of options."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from crosscheck.options.choices import Choices
from crosscheck.options.option import Option
from crosscheck.options.table import options_of
from crosscheck.options.values import FLAG

#: What a command does with a user's choices. It returns the exit code.
Action = Callable[[Choices], int]
_PATH = click.Path(path_type=Path, readable=False)
_LAST_SECTION = "Help"


def file(name: str) -> click.Argument:
    return click.Argument([name], type=_PATH)


def files(name: str) -> click.Argument:
    return click.Argument([name], type=_PATH, nargs=-1, required=True)


class Command(click.Command):
    def __init__(
        self, name: str, action: Action, help: str, *arguments: click.Parameter, **settings: Any
    ) -> None:
        options = [_Parameter(option) for option in options_of(name).values()]
        super().__init__(name, params=[*arguments, *options], help=help, **settings)
        self.callback = lambda **values: action(_choices(click.get_current_context(), name))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Under their headings."""
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in sorted(self.get_params(ctx), key=lambda p: not isinstance(p, _Parameter)):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "heading", _LAST_SECTION)
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)


class Group(Command, click.Group):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_commands(ctx, formatter)
        super().format_options(ctx, formatter)


class _Parameter(click.Option):
    """A flag can be turned off too, as ``--no-stream``."""

    def __init__(self, option: Option) -> None:
        self.option = option
        self.heading = option.heading
        if option.value is FLAG:
            super().__init__([f"{option.flag}/--no-{option.name}", option.field])
        else:
            super().__init__([option.flag, option.field], multiple=True, callback=self._joined)

    def get_help_record(self, ctx: click.Context) -> tuple[str, str]:
        option = self.option
        if option.default is True:
            return f"{option.flag} / --no-{option.name}", option.help
        default = "" if option.default is None else f"  [default: {option.default}]"
        return f"{option.flag} {option.value.metavar}".strip(), option.help + default

    def _joined(self, ctx: click.Context, param: click.Parameter, texts: Sequence[str]) -> Any:
        try:
            return self.option.joined(texts) if texts else None
        except ValueError as error:
            raise click.BadParameter(str(error)) from None


def _choices(context: click.Context, command: str) -> Choices:
    options = options_of(command)
    given = {
        field: value
        for field, value in context.params.items()
        if field in options
        and context.get_parameter_source(field) is click.core.ParameterSource.COMMANDLINE
    }
    arguments: list[Any] = []
    for parameter in context.command.params:
        if isinstance(parameter, click.Argument):
            value = context.params[parameter.name or ""]
            arguments += value if parameter.nargs == -1 else [value]
    return Choices(command, given, tuple(arguments))
