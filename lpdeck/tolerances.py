"""Every threshold on the size of a number, and why it is what it is.

Users set the two tolerances of the verifier (docs/tolerances.md). The rest steer the search: a
poor choice among them costs time or ends in IOPT=4, and cannot make a wrong answer pass.
"""

INFINITY = float("inf")

# The EPS of a problem that has none of its own, for the 1976 rule and for a punched deck.
USUAL_EPS = 1e-4

# The verifier. Unscaled, in the user's own data.

# How far a row may miss its bounds, and a reduced cost its sign. The usual choice of simplex codes.
DEFAULT_TOLERANCE = 1e-7
# A sum of large terms cannot be met as closely as a small one, so a tolerance grows by this share
# of the terms' total size: by default, a sum must be right to ten digits.
TERM_SHARE = 1e-3
# What rounding alone can leave of a sum, relative to the total size of its terms.
ROUNDING = 1e-13
# In a Farkas vector or a ray, a sum that must vanish may keep this share of its terms.
CANCELLED = 1e-9
# An answer that rests on a bound of this size is sought again without such bounds (far_bounds.py).
FAR_BOUNDS = (9e7, 1e14)

# The first try at a model (engine/tidy.py) leaves out bounds of these sizes, and coefficients this
# small both in themselves and beside the largest of their row.
FAR_COLUMN_BOUND = 9e8
FAR_ROW_BOUND = 1e14
NOISE = 1e-10

# The engine. On the scaled model, whose coefficients are near 1.

# Smaller results of a solve or an elimination are rounding noise, and are dropped.
TINY = 1e-14
# No LU pivot is smaller; a column that has none is replaced by a slack.
SINGULAR = 1e-11
# An LU pivot is at least this share of its column's largest entry. More is stabler, less sparser.
LU_THRESHOLD = 0.05
STRICT_LU_THRESHOLD = 0.5
# The ratio tests pass over smaller pivots while the factors are fresh, and while they are not.
FRESH_PIVOT = 1e-9
WORN_PIVOT = 1e-7
# The pivot is found twice, by row and by column. A larger relative difference forces reinversion.
PIVOT_MISMATCH = 1e-7
# The relative size of the random changes to costs and bounds that break degenerate ties.
COST_PERTURBATION = 2e-6
BOUND_PERTURBATION = 5e-7
# An implied bound is widened by this share, and one beyond this size would only cost accuracy.
IMPLIED_MARGIN = 1e-3
WIDEST_IMPLIED = 1e7
# A steepest-edge weight is a squared norm found by subtraction; it is never let fall below this.
LEAST_WEIGHT = 1e-4

# Presolve. Unscaled, and far tighter than the verifier, since errors add up along a chain of rules.

# Bounds that differ by less, relative to their size, count as equal.
PRESOLVE_SLACK = 1e-10
# An entry that a substitution shrinks to this share of its terms has cancelled.
PRESOLVE_CANCELLED = 1e-12
# A substitution divides by its pivot, which must be this share of its row or column.
PRESOLVE_PIVOT = 1e-2
# A larger term would round away the others in its sum, so nothing is concluded from it.
PRESOLVE_HUGE = 1e9
# A bound on a dual or a reduced cost fixes its sign only if it is this far from zero.
PRESOLVE_CLEAR = 1e-6
