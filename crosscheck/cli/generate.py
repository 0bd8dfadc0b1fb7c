"""``crosscheck generate``."""

from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from random import Random
from typing import NamedTuple

from crosscheck.campaign.pool import LocalPool
from crosscheck.campaign.preparing import admit_item
from crosscheck.cli.common import console, parsing
from crosscheck.commands import outputs
from crosscheck.commands.planning import Settings, plan_of
from crosscheck.commands.sources import part_of_a_set
from crosscheck.errors import Exit, StoppedError, SuiteError
from crosscheck.instances.layouts import laid_out, some_layout
from crosscheck.instances.question import Case
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.instances.saved import OPTIMA
from crosscheck.instances.sets.catalogue import SETS, cases_of
from crosscheck.options.choices import Choices
from crosscheck.options.table import options_of
from crosscheck.trial.record import Purpose
from crosscheck.trial.worker import Worker
from dmwc_ref import InputError, format_instance


class Row(NamedTuple):
    file: str
    family: str
    kind: str
    optimum: int | None
    vertices: int
    edges: int
    terminals: int


def _generate(choices: Choices) -> int:
    settings = Settings.of(choices)
    outputs.claim(settings.outputs)
    say = console.beside(settings.json_file)
    plan = plan_of(choices, solvers=())
    items: Sequence[int | Case] = range(choices["n"])
    origin = f"seed {plan.seed}, features: {', '.join(plan.features) or 'none'}"
    if plan.set:
        for option in sorted(choices.given.keys() & {"n", "seed", "families", "generator"}):
            raise InputError(
                f"--set: a named set is fixed, and takes no {options_of('generate')[option].flag}"
            )
        items = part_of_a_set(cases_of(plan.set), plan)
        origin = f"{plan.set}, with the checksum {SETS[plan.set].checksum}"
    n = len(items)
    rows: list[Row] = []
    say(origin)
    settings.out.mkdir(parents=True, exist_ok=True)
    with (
        console.stop_on_signals() as stop,
        closing(LocalPool(plan, settings.jobs, stop)) as pool,
        console.progress(n) as advance,
        suppress(StoppedError),
    ):
        for step in pool.map(_solved, items):
            row, content = step.result()
            _write_new(settings.out / row.file, content)
            rows.append(row)
            advance()
    lines = (
        "\t".join("none" if v is None else str(v) for v in row) for row in (Row._fields, *rows)
    )
    outputs.write(settings.out / OPTIMA, "\n".join(lines) + "\n")
    listed = [row._asdict() for row in rows]
    console.write_json(settings.json_file, {"schema": 1, "seed": plan.seed, "instances": listed})
    say(f"{len(rows):,} instances and optima.tsv are in {settings.out}")
    if len(rows) < n:
        return Exit.INTERRUPTED
    return Exit.AGREED if rows else Exit.INCONCLUSIVE


def _solved(worker: Worker, item: int | Case) -> tuple[Row, str]:
    record = worker.record
    index = item if isinstance(item, int) else item.index
    if not (admitted := admit_item(worker.admission, item, Purpose.CHECK)):
        reasons = [f.reason for f in record.findings] + [doubt.reason for doubt in record.doubts]
        raise SuiteError(f"instance {index} has no trusted optimum: {'; '.join(reasons[:1])}")
    case = admitted.case
    truth = admitted.truth
    instance = case.instance
    sizes = instance.n, instance.m, len(instance.terminals)
    name = case.name or f"{index:06}"
    row = Row(f"{name}.dmwc", case.family, instance.kind, truth.optimum, *sizes)
    if case.name:  # its text has a checksum, and gives nothing away
        return row, case.question.text
    optimum = "none" if truth.optimum is None else truth.optimum
    comment = f"instance {index} of seed {worker.plan.seed} ({case.family})\noptimum {optimum}"
    if LAYOUTS in worker.plan.features:
        layout = some_layout(
            Random(f"{worker.plan.seed}/{index}"), "weights" in worker.plan.features
        )
        return row, laid_out(case.question.text, layout)
    return row, format_instance(case.instance, comment)


def _write_new(path: Path, text: str) -> None:
    """Writing the same again is fine; writing over something else is not."""
    if path.exists() and path.read_bytes() != text.encode():
        raise InputError(f"{path}: already there, with other content; choose another --out")
    path.write_bytes(text.encode())


COMMAND = parsing.Command(
    "generate",
    _generate,
    "Write a campaign's instances, with their optima.",
    examples={"generate --n 100 --out instances": "Write 100 instances and optima.tsv."},
)
