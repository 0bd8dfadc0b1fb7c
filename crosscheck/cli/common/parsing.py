"""Click's commands, made from the table of options."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from crosscheck.cli.common import console
from crosscheck.commands import outputs
from crosscheck.errors import Exit
from crosscheck.options.choices import Choices
from crosscheck.options.file import with_file
from crosscheck.options.table import Option, Options, is_a_trial
from crosscheck.options.values import FLAG

if TYPE_CHECKING:
    from crosscheck.commands.catalogue import Catalogue

#: What a command does with a user's choices. It returns the exit code.
Action = Callable[[Choices], int]
_PATH = click.Path(path_type=Path, readable=False)
_FIRST_SECTION = "What most people need"
_LAST_SECTION = "Help"
_MOST_NEEDED = ("solver", "command", "stream", "n", "duration", "with", "kind", "fail-fast", "html")
_SETTINGS = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def catalogue() -> "Catalogue":
    """It takes a moment to load, which a command on one graph seldom needs."""
    from crosscheck.features.table import CATALOGUE

    return CATALOGUE


def file(name: str) -> click.Argument:
    return click.Argument([name], type=_PATH)


def files(name: str, required: bool = True) -> click.Argument:
    return click.Argument([name], type=_PATH, nargs=-1, required=required)


class Command(click.Command):
    """Each of its examples is what follows ``crosscheck`` in a shell, and what that does."""

    def __init__(
        self,
        name: str,
        options: Options,
        action: Action,
        help: str,
        *arguments: click.Parameter,
        examples: Mapping[str, str],
        **settings: Any,
    ) -> None:
        parameters = [*arguments, *map(_Parameter, options.values())]
        super().__init__(name, context_settings=_SETTINGS, params=parameters, help=help, **settings)
        self.options = options
        self.callback = lambda **values: self._perform(action)
        self.examples = examples

    def _perform(self, action: Action) -> int:
        context = click.get_current_context()
        choices = _choices(context, self.name or "", self.options)
        if context.invoked_subcommand:
            for field in choices.given:
                flag = self.options[field].flag
                raise click.UsageError(f"{flag}: options go after the subcommand")
            return Exit.AGREED
        choices = with_file(choices, lambda: catalogue().options)
        if choices.file and not is_a_trial(self.options):  # a trial says so in its report
            console.complain(f"options from {choices.file}")
        if is_a_trial(self.options):  # it knows when its input has been checked
            return action(choices)
        inputs = [*choices.arguments, *outputs.read_by(choices)]
        with outputs.Claim(outputs.of(choices), *inputs) as claim:
            claim.set_aside()
            return action(choices)

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_usage(ctx, formatter)
        self.format_help_text(ctx, formatter)
        with formatter.section("Examples"):
            for words, effect in self.examples.items():
                formatter.write(f"  crosscheck {words}\n      {effect}\n")
        self.format_options(ctx, formatter)
        self.format_epilog(ctx, formatter)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Under their headings."""
        sections: dict[str, list[tuple[str, str]]] = {_FIRST_SECTION: []}
        for parameter in sorted(self.get_params(ctx), key=lambda p: not isinstance(p, _Parameter)):
            if record := parameter.get_help_record(ctx):
                sections.setdefault(self._heading(parameter), []).append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
            if heading == _FIRST_SECTION and isinstance(self, click.Group):
                self.format_commands(ctx, formatter)

    def _heading(self, parameter: click.Parameter) -> str:
        if not isinstance(parameter, _Parameter):
            return _LAST_SECTION
        is_needed = is_a_trial(self.options) and parameter.option.name in _MOST_NEEDED
        return _FIRST_SECTION if is_needed else parameter.option.heading


class Group(Command, click.Group):
    """The command with no name, which holds all the others."""


class _Parameter(click.Option):
    """A flag can be turned off too, as ``--no-stream``."""

    def __init__(self, option: Option) -> None:
        self.option = option
        if option.value is not FLAG:
            super().__init__([option.flag, option.field], multiple=True, callback=self._joined)
        elif option.name.startswith("no-"):
            super().__init__([option.flag, option.field], is_flag=True)
        else:
            super().__init__([f"{option.flag}/--no-{option.name}", option.field])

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


def _choices(context: click.Context, command: str, options: Options) -> Choices:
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
    return Choices(command, options, given, tuple(arguments))
