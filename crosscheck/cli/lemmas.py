"""``crosscheck lemmas``."""

from typing import TYPE_CHECKING, Any

from crosscheck.cli.common import console, parsing
from crosscheck.errors import Exit
from crosscheck.options.choices import Choices, fresh_seed
from dmwc_ref import INF, Instance, format_instance

if TYPE_CHECKING:
    from crosscheck.selfcheck.lemmas.checking import Row


def _lemmas(choices: Choices) -> int:
    n = choices["n"]
    json_file = choices["json_file"]
    from crosscheck.selfcheck.lemmas.checking import check_claims

    say = console.beside(json_file)
    seed = fresh_seed() if choices["seed"] is None else choices["seed"]
    say(f"seed {seed}; 'held' is how often a claim's hypothesis held\n")
    with console.progress(n, unit="rounds") as advance:
        rows = check_claims(seed, n, advance)

    say(f"{'claim':<72}{'held':>8}{'violations':>12}")
    for row in rows:
        counts = f"{row.held:>8,}{row.violations:>12,}"
        say(f"{row.claim.label:<10}{row.claim.text:<62}{counts}  {row.status}")
    for row in rows:
        if row.witness:
            say(f"\n{row.claim.label} ({row.status}) fails on\n  {_in_words(row.witness)}")
    data = {"schema": 1, "seed": seed, "claims": [_as_json(row) for row in rows]}
    console.write_json(json_file, data)

    statuses = [row.status for row in rows]
    if violated := statuses.count("VIOLATED"):
        say(f"\nWRONG: {violated} of the claims failed", colour="red")
        return Exit.WRONG
    if vacuous := statuses.count("inconclusive"):
        say(f"\nINCONCLUSIVE: the hypotheses of {vacuous} claims never held", colour="yellow")
        return Exit.INCONCLUSIVE
    say("\nPASS: every claim holds, but for the known gaps", colour="green")
    return Exit.AGREED


def _in_words(instance: Instance) -> str:
    undeletable = [v for v, weight in instance.vertex_weights.items() if weight == INF]
    parts = [
        f"{instance.n} vertices, p = {instance.budget}",
        f"terminals {' '.join(map(str, instance.terminals))}",
        f"undeletable {' '.join(map(str, undeletable))}" if undeletable else "",
        f"arcs {' '.join(f'{u}->{v}' for u, v, _ in instance.arcs()) or 'none'}",
    ]
    return "; ".join(filter(None, parts))


def _as_json(row: "Row") -> dict[str, Any]:
    return {
        "label": row.claim.label,
        "claim": row.claim.text,
        "held": row.held,
        "violations": row.violations,
        "status": row.status,
        "witness": row.witness and format_instance(row.witness),
    }


COMMAND = parsing.Command(
    "lemmas",
    parsing.catalogue().options["lemmas"],
    _lemmas,
    "Check the paper's claims by brute force, on small graphs.",
    examples={"lemmas --n 200": "Take a quick look."},
)
