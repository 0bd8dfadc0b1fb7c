"""The shadow-removal algorithm for directed multiway cut.

After Chitnis, Hajiaghayi and Marx, *Fixed-Parameter Tractability of Directed Multiway Cut
Parameterized by the Size of the Cutset*. Start reading at ``solver.py``, which is Algorithm 1.
All that is not in the paper stands apart, in ``speedups/``.

The names in ``__all__`` are the public interface; the modules behind them are not.
"""

from dmwc_fpt.on_networkx import (
    exact_forward_shadow,
    exact_reverse_shadow,
    forward_shadow,
    important_cuts,
    important_separators,
    reverse_shadow,
    torso,
)
from dmwc_fpt.reductions import (
    Reduction,
    deletable_terminals,
    edge_to_vertex,
    two_pair_multicut,
    vertex_to_edge,
)
from dmwc_fpt.variants import (
    solve_fpt,
    solve_fpt_lp,
    solve_fpt_random,
    solve_fpt_sparse,
    solve_fpt_splitter,
)
from dmwc_fpt.watching import passes

__all__ = [
    "Reduction",
    "deletable_terminals",
    "edge_to_vertex",
    "exact_forward_shadow",
    "exact_reverse_shadow",
    "forward_shadow",
    "important_cuts",
    "important_separators",
    "passes",
    "reverse_shadow",
    "solve_fpt",
    "solve_fpt_lp",
    "solve_fpt_random",
    "solve_fpt_sparse",
    "solve_fpt_splitter",
    "torso",
    "two_pair_multicut",
    "vertex_to_edge",
]
