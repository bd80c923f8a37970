from itertools import pairwise

import numpy as np
import pytest

from lpdeck import Problem, ProblemError, plot_sweep, read, sweep
from lpdeck.analysis.changes import KINDS, parameter_of
from lpdeck.results.sweep_layout import sweep_table
from tests import everyday
from tests.models import FAST, highs_verdict, random_case

INF = np.inf
MIX = Problem([3, 2], [[2, 1], [1, 3]], row_upper=[4, 7], maximize=True)


def assert_agrees_with_highs(problem, result, most=50):
    """At the points and between them; and no point could be left out."""
    parameter = parameter_of(problem, result.kind, result.name)

    def check(at, iopt, objective):
        theirs = highs_verdict(parameter.moved(problem, at))
        if theirs.iopt is not None:
            assert iopt == theirs.iopt, at
            assert iopt != 1 or objective == pytest.approx(theirs.optimum, 1e-7, 1e-6), at

    assert result.reason is None
    assert [(s.start, s.end) for s in result.segments] == [*pairwise(p.at for p in result.points)]
    spans = [*zip(result.segments, pairwise(result.points), strict=True)]
    for segment, (left, right) in spans[:: 1 + len(spans) // most]:
        width = right.at - left.at
        for share in (0.02, 0.5, 0.98):
            line = None if segment.iopt != 1 else left.objective + segment.slope * share * width
            check(left.at + share * width, segment.iopt, line)
        if segment.iopt == 1:
            check(*right)
    for before, after in pairwise(result.segments):
        if before.iopt == after.iopt == 1:
            assert before.slope != pytest.approx(after.slope, rel=1e-10, abs=1e-13)
            assert after.events


def any_sweep(problem, kind, rng, width):
    """Around the value that a random row or variable has."""
    m, n = problem.shape
    rows = np.flatnonzero(np.isinf(problem.row_lower) != np.isinf(problem.row_upper))
    rows = [*rows, *np.flatnonzero(problem.row_lower == problem.row_upper)]
    if kind == "rhs" and not rows:
        kind = "cost"
    if kind == "rhs" or (kind != "cost" and m and rng.random() < 0.2):
        name = problem.row_name(rng.choice(rows) if kind == "rhs" else rng.integers(m))
    else:
        name = problem.column_name(rng.integers(n))
    value = np.nan_to_num(parameter_of(problem, kind, name).value(problem), posinf=0, neginf=0)
    reach = width * max(1, abs(value))
    return sweep(problem, kind, name, value - reach, value + reach)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("family", ["plain", "degenerate", "redundant", "free"])
def test_random_models(kind, family):
    rng = np.random.default_rng(0)
    for seed, iopt in enumerate((1, 1, 1, 2, 3) * (2 if FAST else 1)):
        problem = random_case(seed, family, iopt).problem
        assert_agrees_with_highs(problem, any_sweep(problem, kind, rng, 8))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["afiro", "sc50b", "adlittle"])
def test_netlib(shared, name, kind):
    problem = read(next((shared / "lp/netlib").glob(f"{name}.*")))
    assert_agrees_with_highs(problem, any_sweep(problem, kind, np.random.default_rng(1), 50), 5)


def test_points_slopes_and_events():
    result = sweep(MIX, "rhs", "R2", 20, -5)
    assert result.points == [(-5, 2, None), (0, 1, 0), (2, 1, 6), (12, 1, 8), (20, 1, 8)]
    assert [s.slope for s in result.segments] == [None, 3, pytest.approx(0.2), 0]
    assert [[event[1:] for event in s.events] for s in result.segments[2:]] == [
        [("X2", "enters"), ("R1", "binds")],
        [("X1", "hits lower bound"), ("R2", "goes slack")],
    ]
    assert (result.value, result.reason) == (7, None)


@pytest.mark.parametrize(
    "kind, name, corners", [("rhs", "R2", [0, 2, 12]), ("cost", "X2", [1.5, 9])]
)
def test_far_ends_hide_no_breakpoint(kind, name, corners):
    assert [p.at for p in sweep(MIX, kind, name, -1e13, 1e13).points[1:-1]] == corners


def test_neither_a_deck_s_eps_nor_the_tolerance_moves_an_edge():
    deck = Problem([1], [[3]], row_upper=[5], column_lower=1, maximize=True, eps=0.01)
    for start in (2.995, 3 - 1e-8):
        assert sweep(deck, "rhs", "R1", start, 6).points == [(start, 2, None), (3, 1, 1), (6, 1, 2)]


def test_a_cost_has_an_optimum_between_two_unbounded_stretches():
    # Minimise t x + y, with y >= x / 3 and y >= -x / 7.
    wedge = Problem([0, 1], [[-1, 3], [1, 7]], row_lower=0, column_lower=-INF)
    result = sweep(wedge, "cost", "X1", -1, 1)
    assert [p.at for p in result.points] == pytest.approx([-1, -1 / 3, 1 / 7, 1], rel=1e-12)
    assert [s.iopt for s in result.segments] == [3, 1, 3]


def test_an_equation_may_hold_at_one_point_alone():
    twice = Problem([1], [[1], [2]], [1, 2], [1, 2])
    assert sweep(twice, "rhs", "R1", 0, 3).points == [(0, 2, None), (1, 1, 1), (3, 2, None)]
    assert sweep(twice, "rhs", "R1", 1, 1).points == [(1, 1, 1)]


def test_many_bases_along_one_line_are_one_segment():
    alike = Problem(np.ones(50), np.ones((1, 50)), row_upper=1, column_upper=1, maximize=True)
    result = sweep(alike, "rhs", "R1", 0.5, 60)
    assert result.points == [(0.5, 1, 0.5), (50, 1, 50), (60, 1, 50)]
    assert result.solves < 10


def test_a_slight_bend_is_placed_sharply():
    costs, corner = [1000.001, 1000], 1234.56789012345
    bend = Problem(costs, [[1, 1]], row_upper=1, column_upper=[corner, INF], maximize=True)
    assert sweep(bend, "rhs", "R1", 1, 2000).points[1].at == pytest.approx(corner, rel=1e-14)


def test_a_stop_keeps_what_was_found(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr("lpdeck.analysis.family.perf_counter", lambda: clock[0])
    result = sweep(MIX, "rhs", "R2", 1, 20, time_limit=50, on_segment=lambda _: clock.insert(0, 60))
    assert result.points == [(1, 1, 3), (2, 1, 6), (20, 4, None)]
    assert [s.iopt for s in result.segments] == [1, 4]
    assert result.reason == "time limit of 50 s reached"


@pytest.mark.parametrize(
    ("arguments", "settings", "message"),
    [
        (("price", "X1", 0, 1), {}, "kind is 'price'"),
        (("cost", "x1", 0, 1), {}, "nearest variable is 'X1'"),
        (("cost", "X1", 0, INF), {}, "finite numbers"),
        (("cost", "X1", 0, 1), {"time_limit": "soon"}, "time_limit is 'soon'"),
        (("cost", "X1", 0, 1), {"basis": None}, "takes no basis"),
    ],
)
def test_bad_arguments_are_named(arguments, settings, message):
    with pytest.raises(ProblemError, match=message):
        sweep(MIX, *arguments, **settings)


def corners(problem, *what):
    result = sweep(problem, *what)
    assert result.reason is None
    return [(point.at, point.objective) for point in result.points if point.iopt == 1]


def test_a_narrow_steep_piece_is_not_lost():
    problem = Problem([1000, 5], [[1e9, 0.001]], -INF, 5e9, [2, 0], [2, 10], maximize=True)
    expected = [(2e9, 2000), (2e9 + 0.01, 2050), (5e9, 2050)]
    assert corners(problem, "rhs", "R1", 0, 5e9) == expected
    assert "2000000000.01" in sweep_table(sweep(problem, "rhs", "R1", 0, 5e9))


def test_a_small_slope_is_no_noise():
    problem = Problem([1e-12, 100], np.eye(2), -INF, [1e12, 1], 0, [5e11, INF], maximize=True)
    assert corners(problem, "rhs", "R1", 0, 1e12) == [(0, 100), (5e11, 100.5), (1e12, 100.5)]
    assert "1e-12" in sweep_table(sweep(problem, "rhs", "R1", 0, 1e12))


def test_a_computed_corner_is_not_taken_for_noise():
    problem = Problem([0, 2e-12], [[1, 3]], 1, 1, 0, INF)
    (_, _), (at, optimum), (_, last) = corners(problem, "cost", "X1", -10, 10)
    assert (at, optimum, last) == pytest.approx([2e-12 / 3] * 3, rel=1e-12, abs=0)


def test_an_edge_whose_terms_cancel():
    matrix = [[4e10 + 1, -3e10 - 1], [-1, 4e10 - 1], [4e10 + 2, -3e10 - 2]]
    problem = Problem([5, 1], matrix, [0, -INF, 0], [INF, 8e10, 0], 0, [6, INF])
    assert corners(problem, "rhs", "R1", -10, 10)[-1][0] == pytest.approx(0.499999999996875, 1e-13)


def test_numbers_too_large_to_draw(tmp_path):
    pytest.importorskip("matplotlib")
    with pytest.raises(ProblemError, match="cannot be drawn"):
        plot_sweep(sweep(MIX, "rhs", "R1", -1e308, 1e308), tmp_path / "far.png")


@pytest.mark.parametrize("form", ["doubles", "float32", "deck"])
def test_a_row_that_depends_on_the_others_has_one_feasible_value(form):
    for seed in range(4):
        problem = everyday.FORMS[form][0](everyday.survey_table(np.random.default_rng(seed)))
        optima = [
            point.at for point in sweep(problem, "rhs", "R1", -1, 2).points if point.iopt == 1
        ]
        assert optima and optima == pytest.approx([problem.row_lower[0]] * len(optima), abs=1e-3)
