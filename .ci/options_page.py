"""Print docs/options.md from the table of options. A test holds the page to it."""

import sys
from itertools import groupby

from crosscheck.options.option import OTHERS, TRIALS
from crosscheck.options.table import OPTIONS, options_of

HEAD = """# Options

`python .ci/options_page.py` makes this page from the [declarations](../crosscheck/options).
A *trial* is any of {trials}.
The command with no name is `campaign`. `--no-stream` and its like turn a flag off.
"""


def page():
    lines = [HEAD.format(trials=", ".join(f"`{name}`" for name in TRIALS))]
    for heading, group in groupby(OPTIONS, key=lambda option: option.heading):
        options = [(option, commands_of(option)) for option in group]
        usual = max((commands for _, commands in options), key=[c for _, c in options].count)
        lines += [f"## {heading}", "", f"For {usual}, unless it says otherwise.", ""]
        for option, commands in options:
            name = f"{option.flag} {option.value.metavar}".strip()
            default = "" if option.default in (None, True) else f" Default: {option.default}."
            where = "" if commands == usual else f" ({commands})"
            lines.append(f"- `{name}`{where}: {option.help}{default}")
        lines.append("")
    return "\n".join(lines)


def commands_of(option):
    own = [name for name in TRIALS + OTHERS if options_of(name).get(option.field) is option]
    lacking = [name for name in TRIALS if name not in own]
    others = [name for name in own if name in OTHERS]
    if len(own) == len(TRIALS + OTHERS):
        return "every command"
    if len(lacking) > 2:
        return ", ".join(own)
    return ", ".join([f"trials but {' and '.join(lacking)}" if lacking else "trials", *others])


if __name__ == "__main__":
    sys.stdout.write(page())
