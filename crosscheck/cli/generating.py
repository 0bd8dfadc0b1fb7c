"""``crosscheck generate``."""

from collections.abc import Mapping
from contextlib import closing
from typing import Any

from crosscheck import corpus
from crosscheck.cli import console
from crosscheck.cli.running import crew_for
from crosscheck.cli.settings import Settings, recipe_of
from crosscheck.exits import Exit
from crosscheck.isolation.processes import StoppedError
from crosscheck.plan import Plan
from crosscheck.solvers import Contestant


def write_instances(given: Mapping[str, Any]) -> int:
    settings, n = Settings.of(given), given["n"]
    plan = Plan(recipe_of(given, (Contestant("an outside runner"),)), ())
    settings.say(f"seed {plan.recipe.seed}, features: {', '.join(plan.recipe.features) or 'none'}")
    settings.out.mkdir(parents=True, exist_ok=True)
    rows = []
    with console.stop_on_signals() as stop, closing(crew_for(plan, settings, stop)) as crew:
        try:
            with console.progress(n) as advance:
                for row, content in crew.map(corpus.solved, range(n)):
                    corpus.write_new(settings.out / row["file"], content)
                    rows.append(row)
                    advance()
        except StoppedError:
            pass
    corpus.write_index(settings.out, rows)
    console.write_json(
        settings.json_file, {"schema": 1, "seed": plan.recipe.seed, "instances": rows}
    )
    settings.say(f"{len(rows):,} instances and optima.tsv are in {settings.out}")
    return Exit.INTERRUPTED if len(rows) < n else Exit.AGREED if rows else Exit.INCONCLUSIVE
