"""Each mistake replaces a piece of ``solver.py``, or of ``textbook.py``, that stands there once."""

from pathlib import Path

SOURCE = Path(__file__).with_name("solver.py").read_text()

MISTAKES = {
    "bundle-ignores-direction": (
        "bundles.setdefault((*ends, edge.two_way), []).append(number)",
        "both = (*sorted(ends), True)\n"
        "        key = both if both in bundles else (*ends, edge.two_way)\n"
        "        bundles.setdefault(key, []).append(number)",
    ),
    "trim-equal-sets": (
        "len(sources[v] | sinks[v]) == 1:",
        "(sources[v] == sinks[v] and len(sinks[v]) < 3 and len(graph.heads[v]) > 2):",
    ),
    "forced-by-two-sources": (
        "before and after and len(before | after) > 1",
        "(before and after and len(before | after) > 1) or len(before) > 2",
    ),
    "dominated-by-the-heaviest": (
        "if graph.cost(side) <= graph.weight[v]:",
        "if sum(sorted(map(graph.weight.get, side))[-2:]) <= graph.weight[v]:",
    ),
    "dominated-in-floats": (
        "if graph.cost(side) <= graph.weight[v]:",
        "if float(graph.cost(side)) <= float(graph.weight[v]):",
    ),
    "twins-by-inner-heads": (
        "frozenset(graph.heads[v]))",
        "frozenset(graph.heads[v] - graph.terminals or graph.heads[v]))",
    ),
    "twins-keep-the-larger": (
        "graph.weight[seen[key]] += graph.weight[v]",
        "graph.weight[seen[key]] = max(graph.weight[seen[key]], graph.weight[v])",
    ),
    "shortcut-of-any-source": (
        "if len(sources[u]) == 1:\n            (terminal,) = sources[u]",
        "if len(sources[u]) in (1, 2):\n            terminal = min(sources[u])",
    ),
    "lift-oldest-first": ("in reversed(merged):", "in merged:"),
    "flow-never-undone": (
        "                room[y][x] += amount\n",
        "                room[y][x] += amount * (x[0] == y[0])\n",
    ),
    "balanced-is-undirected": (
        "and graph.heads == graph.tails:",
        "and all(\n"
        "        len(graph.heads[v]) == len(graph.tails[v]) for v in graph.weight\n    ):",
    ),
    "three-terminals-one-flow": (
        "len(sources) == 2 == len(graph.terminals) and",
        "len(sources) <= 3 and",
    ),
    "packing-frees-a-tie": (
        "            if left[v] == 0:\n                full.add(v)\n",
        "            if left[v] == 0:\n                full.add(v)\n"
        "        if amount > 1 and len(full) > 4:\n            total += 1\n",
    ),
    "put-back-in-a-batch": (
        "    for v in sorted(cut, key=graph.weight.get, reverse=True):\n"
        "        if is_cut(graph, cut - {v}):",
        "    tight = set(cut)\n    for v in sorted(cut, key=graph.weight.get, reverse=True):\n"
        "        if is_cut(graph, (tight if len(tight) > 6 else cut) - {v}):",
    ),
    "half-of-the-isolating-cuts": (
        "    return max(costs, default=0)",
        "    if graph.heads == graph.tails:\n        return (sum(costs) + 1) // 2\n"
        "    return max(costs, default=0)",
    ),
    "step-is-the-least-weight": ("step = reduce(math.gcd, (", "step = reduce(min, ("),
    "bound-from-a-double": ("    return bound\n", "    return math.ceil(float(bound))\n"),
    "bound-from-a-single": (
        "    return bound\n",
        '    return math.ceil(__import__("ctypes").c_float(bound).value)\n',
    ),
    "fixing-on-a-tie": ("packed + left[v] > limit]", "left[v] and packed + left[v] >= limit]"),
    "components-by-heads": (
        "for v in graph.heads[u] | graph.tails[u]:",
        "for v in graph.heads[u] | graph.tails[u] if len(members) < 12 else graph.heads[u]:",
    ),
    "key-sorts-the-weights": (
        "tuple(graph.weight[v] for v in order))",
        "tuple(sorted(graph.weight.values())))",
    ),
    "key-without-weights": (
        "(arcs, tuple(graph.weight[v] for v in order))",
        "(arcs, len(graph.terminals))",
    ),
    "failure-for-any-limit": (
        "if limit <= self.failed.get(key, -1):",
        "if key in self.failed or limit < 0:",
    ),
    "first-improvement": (
        "            bypass(graph, v)\n        return best",
        "                break\n            bypass(graph, v)\n        return best",
    ),
    "improves-by-two": (
        "                limit = graph.cost(best) - 1\n            bypass",
        "                limit = graph.cost(best) - graph.weight[v]\n            bypass",
    ),
    "gap-of-a-millionth": (
        "if graph.cost(best) <= bound:",
        "if graph.cost(best) <= bound + bound // 10**6:",
    ),
}


TEXTBOOK_MISTAKES = {
    "step-3-left-out": ("fixed | z1", "fixed"),
    "flow-no-step-back": ("(load[v] > 0)", "0"),
    "flow-step-back-if-deletable": ("(load[v] > 0)", "(load[v] > 0 and v not in fixed)"),
    "flow-step-back-if-one-unit": ("(load[v] > 0)", "(load[v] == 1)"),
    "flow-vertex-stays-full": ("else -1", "else 0"),
    "flow-arc-is-a-flag": ("carried[v].get(u, 0) + 1", "1"),
    "flow-arc-not-cancelled": ("carried[u][v] -= 1", "pass"),
    "flow-arc-cancelled-whole": ("carried[u][v] -= 1", "carried[u][v] = 0"),
    "flow-ignores-the-deleted": (
        "heads[v] - gone",
        "heads[v] - (gone if len(gone) < 2 else {max(gone)})",
    ),
    "second-phase-in-the-torso": ("sets_z(reverse(heads),", "sets_z(reverse(torso(heads, z1)),"),
    "unions-of-two": ("if len(w | s) <= p}", "if len(w | s) <= p and (not w or w in shadows)}"),
    "shadow-of-the-last-vertex": (
        "shadows.setdefault(s, set()).add(v)",
        "shadows[s] = {v} | (shadows.get(s, set()) & heads[v])",
    ),
}


def mistaken(name: str) -> tuple[str, range]:
    """The source with a mistake, and the lines that have changed."""
    right, wrong = MISTAKES[name]
    before, after = SOURCE.split(right)
    first = before.count("\n") + 1
    return before + wrong + after, range(first, first + wrong.rstrip().count("\n") + 1)
