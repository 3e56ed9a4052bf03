"""What each level of effort tries and may spend, and the ceilings that hold at every level.

A search starts at level 0, which is cheap, and goes up one when it stalls. Nothing here bears on
soundness. Tolerances belong to their algorithms, and stand beside them.
"""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Effort:
    """The settings of one level. An amount of 0 means that the step is not tried."""

    level: int
    iterations: int  # of the upper level by local search
    exchanges: int  # rounds of new cuts for one bracket
    starts: int  # multiplies the local searches of one minimisation
    samples: int  # multiplies the sample points of a set
    descents: int  # towards a set too thin for projections to hit
    radius: int  # of the box in which an unbounded set is searched
    kkt_starts: int  # of the search for all KKT points
    reference_moments: int  # of (4.6) in the method `reference`
    joint_moments: int  # of (4.6) as the last resort of `auto`
    reply_moments: int  # of a clique in a relaxation that looks for best replies
    missed_moments: int  # of one that looks for what spoilt a proof
    feasible_moments: int  # of one that looks for any point of a set
    programs: int  # identities that are tried, and more if they are small
    unknowns: int  # of one of those
    growths: int  # rounds of products on demand, for each
    solver_steps: int  # of SCS, at its highest accuracy
    precise_work: int  # millions of multiplications that go into thin margins
    precision: int  # multiplies the bits to which they are resolved
    case_work: int  # of a proof by cases, in the costs of `prover/identities/race.py`
    tight_case_work: int  # where such a proof must be tight
    halvings: int  # for each variable, where such a proof must be tight
    doubts: bool  # whether shortcuts that trust local search and double precision are left out
    kkt_if_bounded: bool  # whether all KKT points are sought on bounded sets too
    cuts_unproved: bool  # whether a KKT proof waits for cuts that beat unproved pairs
    bits: int = 128  # to which thin margins are resolved; the search sets it from the problem
    is_thin: bool = False  # whether the margin is known to be below double precision


# fmt: off
_TABLE: dict[str, tuple[Any, ...]] = {
    "level":             (        0,         1,         2,         3,         4,         5),
    "iterations":        (       12,        24,        36,        48,        60,        72),
    "exchanges":         (       60,       120,       240,       480,       960,      1920),
    "starts":            (        1,         2,         4,         8,         8,         8),
    "samples":           (        1,         2,         3,         4,         4,         4),
    "descents":          (        8,        16,        24,        32,        40,        48),
    "radius":            (        4,        16,        64,       256,      1024,      4096),
    "kkt_starts":        (       16,        24,        32,        40,        48,        56),
    "reference_moments": (     4000,      8000,    16_000,    32_000,    64_000,   128_000),
    "joint_moments":     (        0,         0,      1000,      2000,      4000,      8000),
    "reply_moments":     (     1100,      1900,      2700,      8100,    24_300,    72_900),
    "missed_moments":    (      400,      1200,      3600,    10_800,    32_400,    97_200),
    "feasible_moments":  (     1000,      3000,      9000,    27_000,    81_000,   243_000),
    "programs":          (        3,         5,         7,         9,        11,        13),
    "unknowns":          (     6000,    18_000,    54_000,   162_000,   486_000, 1_458_000),
    "growths":           (        8,        12,        16,        20,        24,        28),
    "solver_steps":      (     2000,      4000,      6000,      8000,    10_000,    12_000),
    "precise_work":      (        2,        16,       128,      1024,      8192,    65_536),
    "precision":         (        1,         2,         4,         8,         8,         8),
    "case_work":         (   50_000,   150_000,   450_000, 1_350_000, 4_050_000, 9_000_000),
    "tight_case_work":   (     5000,   150_000,   450_000, 1_350_000, 4_050_000, 9_000_000),
    "halvings":          (        6,        10,        12,        14,        16,        18),
    "doubts":            (    False,      True,      True,      True,      True,      True),
    "kkt_if_bounded":    (    False,     False,      True,      True,      True,      True),
    "cuts_unproved":     (     True,     False,      True,     False,      True,     False),
}
# fmt: on
LEVELS = tuple(
    Effort(**dict(zip(_TABLE, row, strict=True))) for row in zip(*_TABLE.values(), strict=True)
)
FIRST = LEVELS[0]

ROUNDS = LEVELS[:2], LEVELS[2:4], LEVELS[4:]  # `solve` gives each presolved form these in turn
CERTIFY_LEVELS = BOUNDS_LEVELS = LEVELS[:5]
UNBOUNDED_BOUNDS_LEVELS = LEVELS[:3]  # there a value may be infinite

# The end of a run
OVERDUE_SECONDS = 0.5  # past the time limit, when a search that has not noticed it is stopped
FINISHING_SECONDS = 1.5  # after that, at most, for the bounds that are cheap
START_SECONDS = 1  # of the command line's start, which do not count towards the limit
LAST_SECONDS = 3.3  # past the time limit, when the command line ends the search's process
LONG_SECONDS = 10  # after so long, or so near the limit, a bound is checked once it is found
MOST_SEARCH_BYTES = 2_500_000_000  # by which a search may let its process grow
MOST_PROCESS_BYTES = 3_400_000_000  # at which the command line ends that process

# The search
MOST_REFERENCE_ITERATIONS = 30  # of the paper's steps, at one level
ITERATIONS_BEFORE_MAPS = 3  # after which constant cuts seem to be chasing a continuum
MOST_NEW_CUTS = 3  # for each player in one iteration
FEW_VARIABLES = 5  # of a player, for whom local search alone is trusted at first
MOST_STARTS = 10  # of one minimisation, before the effort multiplies them
GRID_POINTS = 257  # of each variable, in dynamic programming
MOST_RADIUS = 2**17  # to which a convex player's box grows on demand
SCOUTING_ITERATIONS = 3  # that tell whether the sets are far larger than they need be
RUNAWAY_SECONDS = 10  # for a KKT proof, once the value seems infinite,
RUNAWAY_LEVELS = LEVELS[:4]  # and its levels
MIXING_ROUNDS = 10  # that estimate the mixed value, for the level of a gap,
MIXING_STARTS = 4  # with so many times the usual starts: a wrong level costs far more than they do
FEW_CUTS = 6  # so many are not worth thinning out for a gap
COVERING_ROUNDS = 30  # of the choice of few cuts
SHORT_DENOMINATORS = (1,), (2,), (3, 4), (5,), range(6, 11), range(11, 31)  # of replies, in turn
MOST_SHORTENED_CUTS = 30  # around which those are sought
SHORTENING: dict[str, Any] = {"programs": 3, "unknowns": 2000, "case_work": 3000}  # for their proof
MOST_SCOUTED_VARIABLES = 30  # of a problem that gets `SCOUTING_ITERATIONS`
MOST_PEAK_VARIABLES = 3  # of a player whose best replies can all be found
MOST_REMEZ_STEPS = 15  # from one start
MOST_LEVELLINGS = 3  # of those steps that try Newton's method
MOST_RESTARTS = 4  # of the search for brackets at one level, after points that it had missed
MOST_LEVELLED_CUTS = 30  # that keep a player away from all but its best points
MOST_REFINED_TIES = 6  # of one player, that are refined or used as starts
MOST_LISTED_POINTS = 32  # of each player
MOST_DENSE_VARIABLES = 80  # of a player whose descents are dense; half with as many constraints
MOST_SLSQP_BOX = 12  # variables of a box; one function of more goes to L-BFGS-B
MOST_DENSE_UNKNOWNS = 250  # of the KKT equations, beyond which their Jacobian is sparse
MOST_FITTED_VARIABLES = 300  # of one player, whose multipliers get a dense fit
MOST_BOXED_VARIABLES = 60  # for each of which a linear program may find bounds
MOST_SMOOTH_PARTS = 64  # into which the extrema of one loss are taken apart

# Definitions
DOMAIN_LEVELS = LEVELS[:4]  # of the proof that F has a value
MOST_SPELLED_EXTREMA = 3  # of a constraint that becomes one for each choice of their branches
MOST_SPELLED_FACTS = 200  # that have an extremum which is taken apart without cases
MOST_BRANCHINGS = 6  # extrema of one fact that get cases although their bounds would do
MOST_CLEARED_DEGREE = 40  # of a fact that is cleared of a denominator,
MOST_CLEARED_TERMS = 20_000  # and its terms

# Completeness
QUICK_SHARE = 0.2  # of the time left, for the proof that needs no semidefinite program
COMPLETING_SECONDS = 4  # for the others,
COMPLETING_SHARE = 1 / 3  # or this share of what the search has taken, if that is more
COMPLETING_LEVELS = LEVELS[:2]
MOST_COMPLETING_ROUNDS = 12  # each after new replies or a new point
MOST_EXAMINED_RIVALS = 8  # in one round
MOST_CONFINED_VARIABLES = 30  # that linear equalities leave to a semidefinite program
MOST_PINNED_AT_ONCE = 600  # variables of one linear system
MOST_ROOTED_TERMS = 200  # of an equality whose repeated factors are sought

# Presolve
MOST_HIDDEN_EQUALITIES = 20  # of one set; each adds two lemmas to a proof
MOST_FACTORED_TERMS = 2000  # of a polynomial whose factors are sought
MOST_TURNED_VARIABLES = 30  # of a player who may get new axes
MOST_TURNED_TERMS = 50_000  # of a polynomial in those axes
MOST_CENTRED_VARIABLES = 60  # the centre takes an exact linear solve
MOST_SIZED_TERMS = 20_000  # times variables, of a polynomial that is read anew for each variable
MOST_FITTED_TERMS = 500  # of a polynomial, in the choice of units

# Newton's method, and exact algebra
MOST_NEWTON_STEPS = 120  # and one more for every 16 bits
MOST_UNKNOWNS_FOR_MPMATH = 10  # a larger linear solve is in mixed precision,
MOST_SLOW_STEPS = 8  # until so many steps have gained little;
MOST_SINGULAR_UNKNOWNS = 40  # then it is in full precision after all, up to this size
MOST_UNDAMPED_UNKNOWNS = 130  # of Remez's system, whose steps are all in full precision
MOST_ACTIVE_SETS = 10  # that are tried for one point
MOST_ZOOMS = 12  # of a convex program; each resolves six more digits
MOST_PATH_UNKNOWNS = 130  # of a central path in high precision
MOST_INVERSE_STEPS = 100_000_000  # of the search for G1 or H1
MOST_SINGULARITY_STEPS = 10_000_000  # of the proof that there is none
MOST_FIELD_DEGREE = 48  # of a number field that is guessed
MOST_RESULTANT_DEGREE = 200  # on the way to one
MOST_TIE_BITS = 8000  # from which a tied reply is recognised

# Semidefinite programs
MOST_MOMENTS = 60_000  # beyond this, a relaxation would take gigabytes
MOST_ORDERS = 4  # of one hierarchy
REFERENCE_REPLY_MOMENTS = 3000  # of (4.14) and (4.22)
RELAXATION_STEPS = 2500  # of SCS, on the paper's relaxations
ROUGH_RELAXATION_STEPS = 300  # where starts for a local search are enough
MOST_INTERIOR_POINT_COST = 3_000_000  # entries that a step of Clarabel factors in a relaxation
MOST_INTERIOR_POINT_WORK = 20_000  # about milliseconds, for an identity; beyond this, SCS is used
MOST_POLISHING_WORK = 400  # of Clarabel, for the last digits of a margin that seems to be 0
MOST_FACTORED_UNKNOWNS = 5500  # of a dense system inside SCS
MOST_ENTRIES_FOR_RANK = 1_500_000  # of a table that is searched for dependent rows

# Identities
MOST_UNKNOWNS = 400_000  # beyond this, a program would take gigabytes
MOST_UNKNOWNS_IF_DENSE = 30_000_000  # of a program whose sparse form is considered
MOST_EXTRA_DEGREE = 8  # of an identity, above that of its facts
MOST_PRODUCTS = 2000  # of two facts
MOST_PRICED_FACTS = 200  # whose products are tested against a dual solution
MOST_FACES = 10  # that are guessed for one program
MOST_LATTICE_SIZE = 40  # of a basis whose rational part is sought
MOST_ENTRIES_FOR_ROUNDING = 4_000_000  # of the part of a table that needs a linear solve
MOST_IRRATIONAL_UNKNOWNS = 120  # of such a solve over a number field
MOST_FLAT_DIRECTIONS = 4  # along which further zeros are sought
MOST_KERNEL_VARIABLES = 60  # of a Hessian whose kernel is computed
MOST_LEMMAS = 24  # that are tried for one set
MOST_SPLIT_VARIABLES = 100  # of a player whose proof may go by cases
MOST_LINEAR_ENTRIES = 100_000  # of a cell's linear program
MOST_BOUND_PRODUCTS = 3000  # terms of constraints times bounds, in a cell's linear program
MOST_CUTS_IN_IDENTITY = 14  # where cases are an option
MOST_CUTS_IN_CELL = 7  # of a proof by cases
