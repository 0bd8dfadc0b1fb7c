"""``crosscheck lemmas``."""

from collections.abc import Mapping
from typing import Any

from crosscheck.cli import console
from crosscheck.cli.options import fresh_seed
from crosscheck.exits import Exit
from crosscheck.lemmas import Row, check_claims
from dmwc_ref import INF, Instance, format_instance


def check_lemmas(given: Mapping[str, Any]) -> int:
    say = console.beside(given["json_file"])
    console.check_outputs({"--json": given["json_file"]})
    seed = fresh_seed() if given["seed"] is None else given["seed"]
    say(f"seed {seed}; 'held' is how often a claim's hypothesis held\n")
    with console.progress(given["n"], unit="rounds") as advance:
        rows = check_claims(seed, given["n"], advance)

    say(f"{'claim':<72}{'held':>8}{'violations':>12}")
    for row in rows:
        counts = f"{row.held:>8,}{row.violations:>12,}"
        say(f"{row.claim.label:<10}{row.claim.text:<62}{counts}  {row.status}")
    for row in rows:
        if row.witness:
            say(f"\n{row.claim.label} ({row.status}) fails on\n  {_in_words(row.witness)}")
    data = {"schema": 1, "seed": seed, "claims": [_as_json(row) for row in rows]}
    console.write_json(given["json_file"], data)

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
    firm = [v for v, weight in instance.vertex_weights.items() if weight == INF]
    parts = [
        f"{instance.n} vertices, p = {instance.budget}",
        f"terminals {' '.join(map(str, instance.terminals))}",
        f"undeletable {' '.join(map(str, firm))}" * bool(firm),
        f"arcs {' '.join(f'{u}->{v}' for u, v, _ in instance.arcs()) or 'none'}",
    ]
    return "; ".join(filter(None, parts))


def _as_json(row: Row) -> dict[str, Any]:
    return {
        "label": row.claim.label,
        "claim": row.claim.text,
        "held": row.held,
        "violations": row.violations,
        "status": row.status,
        "witness": row.witness and format_instance(row.witness),
    }
