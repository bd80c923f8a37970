from lpdeck.results.summary import summary
from tests.formats.deck.support import SMALL, problem_of


def test_size_and_ranges():
    assert summary(problem_of(SMALL)) == (
        "  sense             maximise\n"
        "  rows              2 (2 <=)\n"
        "  variables         2 (1 bounded, 1 bounded below)\n"
        "  nonzeros          4 (100%)\n"
        "  matrix            1 to 3\n"
        "  costs             2 to 3\n"
        "  right-hand sides  10 to 18\n"
        "  bounds            4\n"
        "  EPS               0.0001\n"
    )


def test_a_problem_without_rows():
    text = summary(problem_of("    0    1    0.0001\n         3\n"))
    assert "  nonzeros          0\n  matrix            none but zero\n" in text
