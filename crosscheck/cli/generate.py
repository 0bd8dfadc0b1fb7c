"""``crosscheck generate``."""

from collections.abc import Sequence
from contextlib import closing, suppress

from crosscheck.cli.common import console, parsing
from crosscheck.commands import generating
from crosscheck.commands.catalogue import Context
from crosscheck.commands.collecting import part_of_a_set
from crosscheck.commands.planning import plan_of
from crosscheck.errors import Exit, StoppedError
from crosscheck.features.table import CATALOGUE
from crosscheck.generate.question import Case
from crosscheck.options.choices import Choices
from crosscheck.runner.plan import Mode
from crosscheck.runner.pool import LocalPool
from dmwc_ref import InputError

_MODE = Mode("generate")


def _generate(choices: Choices) -> int:
    say = console.beside(choices["json_file"])
    plan = plan_of(Context(choices, CATALOGUE), _MODE, solvers=())
    items: Sequence[int | Case] = range(choices["n"])
    left_out: list[str] = []
    if name := plan.extent.set:
        for field in sorted(choices.given.keys() & {"n", "seed", "families", "generator"}):
            flag = choices.options[field].flag
            raise InputError(f"--set: a named set is fixed, and takes no {flag}")
        items, left_out = part_of_a_set(CATALOGUE.sets[name].cases(), plan)
    files = []
    with (
        console.stop_on_signals() as stop,
        closing(LocalPool(plan, choices["jobs"], stop)) as pool,
        console.progress(len(items)) as advance,
    ):
        with suppress(StoppedError):
            for step in pool.map(generating.solved, items):
                files += step.values
                step.result()
                advance(len(step.values))
        generating.write_all(choices["out"], files)

    listed = [row._asdict() for row, _ in files]
    data = {"schema": 1, "seed": plan.instances.seed, "instances": listed}
    console.write_json(choices["json_file"], data)
    if not name:
        say(f"seed {plan.instances.seed}, features: {', '.join(plan.instances.features) or 'none'}")
    elif left_out or len(files) < len(items):
        say(f"a part of {name}: {len(files):,} of its {len(items) + len(left_out):,} instances")
    else:
        say(f"{name}, with the checksum {CATALOGUE.sets[name].checksum}")
    say(f"{len(files):,} instances and optima.tsv are in {choices['out']}")
    if len(files) < len(items):
        return Exit.INTERRUPTED
    return Exit.AGREED if files else Exit.INCONCLUSIVE


COMMAND = parsing.Command(
    "generate",
    CATALOGUE.options["generate"],
    _generate,
    "Write a campaign's instances, with their optima.",
    examples={"generate --n 100 --out instances": "Write 100 instances and optima.tsv."},
)
