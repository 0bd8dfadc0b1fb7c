"""Every number by which the labelling search is tuned. None of them bears on its correctness."""

# Which labels a node holds.

#: With more terminals than this, a node starts with few labels, and pricing adds the rest.
FEW_TERMINALS = 12
#: It then starts with about this many near terminals.
NEAR_TERMINALS = 4
#: It takes at most this many new labels at one time.
MOST_NEW_LABELS = 4
#: Pricing adds labels, the most wanted first, until they account for this share of the shortfall.
SHORTFALL_MADE_UP = 0.99
#: In the search for near terminals, a link's length is one over its weight, held to this range.
WEIGHTS_FOR_LENGTHS = (0.1, 1e12)

# Room.

#: With more potentials than this, or a larger product of the best cut and the links, there is no
#: LP.
MOST_POTENTIALS = 12_000_000
MOST_WEIGHT = 2**57
#: Open branches keep their own points to start from, until those take this many bytes.
MOST_BYTES_KEPT = 500_000_000
#: Exact potentials count in parts of a weight: about 2 to this power times the number of nodes.
EXTRA_BITS = 8

# Before the root's LP.

#: The reductions are repeated for as long as a round leaves at most this share of the links.
WORTH_ANOTHER_ROUND = 0.9
#: On more links, a sweep of minimum cuts has a good cut sooner than the LP has.
WORTH_A_SWEEP = 5000
#: With more terminals times links, the first round of pricing is too long to wait for a bound.
LONG_ROUND = 2_000_000
#: Then groups of about this many terminals are parted first.
GROUP_SIZE = 24
MOST_GROUPS = 32
#: That ends once the groups' own gap is under this share of the whole gap.
GROUP_GAP = 1 / 4

# The first-order method.

#: The bound is looked at after this many steps, which are called a turn.
DIAGONAL_STEPS_PER_TURN = 25
LAPLACIAN_STEPS_PER_TURN = 15
#: Up to this weight of a cut, single precision tells a weight of 1, at twice the speed.
SINGLE_PRECISION_UP_TO = 50_000
#: A graph is like a map if its nodes can be lined up with no link longer than this many times √n.
MAP_WIDTH = 4
#: The multiple of the diagonal preconditioner that is added to the Laplacian.
LAPLACIAN_SHIFT = 0.04
#: No node's entry in the preconditioner is under this share of a typical weight.
LEAST_NODE_MASS = 1 / 10
#: The criteria for a restart are those of the solver cuPDLP. The residual has fallen to this share:
SUFFICIENT_DECAY = 0.2
#: Or it has fallen to this share, and rises again:
NECESSARY_DECAY = 0.8
#: Or the run since the last restart is this share of all steps:
ARTIFICIAL_RESTART = 0.36
#: The primal weight stays in this range.
PRIMAL_WEIGHTS = (0.15, 10)
#: To tell a weight of 1 beside large ones, it may also fall to this over the weight of the best
#: cut.
HEAVY_PRIMAL_WEIGHT = 500
#: A move that is shorter than this says nothing of the right primal weight.
NO_MOVE = 1e-4
#: If the primal variables move this many times as much as the duals, they follow a near tie too
#: slowly.
LOPSIDED_RATIO = 16
#: The primal weight is then divided by this.
LOPSIDED_DIVISOR = 4

# Branching.

#: A bound has stalled when what it gains, and what it still can, is under this share of the gap.
STALL = 0.3
FEWEST_TURNS = 4
#: Weights are whole, so a bound closes the gap once it is nearer to the best cut than 1.
CLOSING_DISTANCE = 0.9
#: A node counts as decided once one of its primal variables is above this.
DECIDED = 0.99
#: Fractionality is averaged over neighbours this many times, before the node to branch on is
#: chosen.
SMOOTHING_ROUNDS = 20
#: In that choice, the least load of a node, and what its degree counts as if it is 2 or less.
LEAST_LOAD = 1e-3
CHAIN_DEGREE = 0.1
#: The program is built anew once the best cut has fallen by this factor.
REBUILD_FACTOR = 4

# Cuts from the LP.

#: On a graph with arcs, a label counts if its variable is above a threshold from this range.
ROUNDING_THRESHOLDS = (0.3, 0.7)
#: Else the largest variable wins, after each label's is scaled by a factor from this range.
ROUNDING_FACTORS = (0.5, 1)
#: Local search uses the labels that have a variable within this distance of one half.
DOUBTFUL = 0.45
#: It runs at the root after this many turns, and after each doubling.
FIRST_POLISH = 16
FIRST_POLISH_IF_PRICING = 64
#: It runs in the same way in this many first branches, and later in one of ``POLISH_EVERY``.
EARLY_BRANCHES = 4
POLISH_EVERY = 8
#: In those later ones, it first runs on weights that are each multiplied by a number under this.
SHAKE = 30
