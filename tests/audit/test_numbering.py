"""Printouts from other MAINs, with numbered values or other decimals, and no flag."""

import numpy as np
import pytest

from tests.cli.support import deck, run

# The optimum is 483.3333 at these values, which no other vertex has.
X = np.array([1000 / 7, 0, 1000 / 3, 0, 0, 50 / 7, 0])
CARDS = deck([1] * 7, np.diag([7, 1, 3, 1, 1, 7, 1]), [1000, 0, 1000, 0, 0, 50, 0])
HEAD = " IOPT=    1\n OPTIMAL VAL=  483.3333\n OPTIMAL SOL=\n"


def lines(pair, x, per_line=1, first=1, zeros=True):
    pairs = [pair.format(j, value) for j, value in enumerate(x, first) if zeros or value]
    return "".join("".join(pairs[k : k + per_line]) + "\n" for k in range(0, len(pairs), per_line))


@pytest.fixture
def compared(tmp_path):
    def verdicts(*pages):
        (tmp_path / "old").write_text("".join(pages))
        done = run("compare", "-", tmp_path / "old", cards=CARDS * len(pages))
        return [line.split(": ")[1] for line in done.stdout.splitlines()] or done.stderr

    return verdicts


@pytest.mark.parametrize(
    "pair",
    [
        " X({:3d})={:12.4f}",
        "X({})={:.2f}",
        "  X{:2d} ={:10.4f}",
        " X{}{:15.6E},",
        " VARIABLE {:3d}: {:9.3f} TONS",
        " FLOW({}) = {:9.1f}",
        "{:5d}{:12.4f}",
        "{} {:.2f} ",
        "{:5d}{:8.0f}",
        " J={:3d} X={:9.2f}",
        " ({:2d}){:14.5E}",
    ],
)
def test_numbered_values_are_read(compared, pair):
    ways = [{}, {"per_line": 3}, {"zeros": False}, {"per_line": 2, "zeros": False}, {"first": 2}]
    ways.append({"first": 2, "zeros": False})
    pages = [HEAD + lines(pair, x, **way) for x in (X, X[::-1]) for way in ways]
    assert compared(*pages) == ["agrees"] * 6 + ["wrong"] * 6


@pytest.mark.parametrize(
    ("values", "says"),
    [
        ("0 40 20 0", "agrees"),
        ("2 40\n3 20", "agrees: provided that every other number is an index"),
        ("X(3)= 40.0 X(4)= 20.0", "agrees: provided that its variables count from 2"),
        ("X(2)= 20.0 X(3)= 40.0", "wrong: the printed values break row R3 by 20"),
    ],
)
def test_a_less_likely_reading_is_named(tmp_path, values, says):
    (tmp_path / "old").write_text(f"OPTIMAL VAL= 60.0\nOPTIMAL SOL=\n{values}\n")
    cards = deck([1] * 4, np.eye(4), [0, 40, 20, 0])
    assert run("compare", "-", tmp_path / "old", cards=cards).stdout == f"<stdin>: {says}\n"


INDEXED = lines("{:5d}{:12.4f}", X)
LABELLED = lines(" X({:3d})={:12.4f}", X)
BARE_HEAD = HEAD.removesuffix(" OPTIMAL SOL=\n")


@pytest.mark.parametrize(
    "page",
    [
        HEAD + " CASE 3: 1976\n" + lines("{1:10.4f}", X, 7),
        BARE_HEAD + LABELLED,
        BARE_HEAD + INDEXED,
        BARE_HEAD + " ROWS\n    1    9.0000\n VARIABLES\n" + INDEXED,
        HEAD + lines(" XSOLUT({})={:12.4f}", X, zeros=False),
        BARE_HEAD + "    J      X(J)\n" + INDEXED,
        HEAD + "    J     VALUE\n" + INDEXED + " MULTIPLIERS\n" + lines("{:5d}{:12.4f}", X + 1),
        HEAD + LABELLED + lines(" PAI({})={:9.4f}", X + 1) + " CPU SECONDS\n    0.1250\n",
        HEAD + INDEXED.replace("    4 ", "1COMPUTING CENTRE\n    J  VALUE\n    4 "),
        HEAD + lines(" XSOLUT({})={:12.4f}", [483.3333, *X], zeros=False),
        HEAD + lines("0X({})={:12.4f}", X),
        HEAD
        + "".join(f"{j + 1:5d}{X[j]:9.2f}{j + 5:5d}{X[j + 4]:9.2f}\n" for j in range(3))
        + "    4     0.00\n",
        BARE_HEAD + "0VARIABLE  VALUE\n --------------\n" + INDEXED,
        HEAD + lines("0J={:3d} X={:9.2f}", X),
        HEAD + lines("{1:10.4f}", X[:3], 3) + "1PAGE 2\n" + lines("{1:10.0f}", X[3:], 4),
    ],
    ids=range(15),
)
def test_what_surrounds_the_values_is_told_from_them(compared, page):
    assert compared(page, page) == ["agrees"] * 2


@pytest.mark.parametrize(
    ("values", "says"),
    [
        (LABELLED + " X(  3)=  1.0\n", "two values numbered 3"),
        (LABELLED + " X(  9)=  1.0\n", "a value numbered 9"),
        (lines(" X({})={:12.4f}", X[:5]), "no value numbered 6"),
        (lines("{:5d}{:12.4f}", X[:5]), "no value numbered 6"),
        (LABELLED.replace("333.3333", "333.3Z33"), "line 6, columns 13-20"),
        (INDEXED.replace("333.3333", "333.3Z33"), "line 6, columns 10-17"),
        ("", "no values below OPTIMAL SOL="),
    ],
    ids=range(7),
)
def test_a_damaged_list_is_refused(compared, values, says):
    assert says in compared(HEAD + values)


@pytest.mark.parametrize(
    ("field", "unit"),
    [("{:#7.0f}", 1), ("{:9.1f}", 0.1), ("{:9.2f}", 0.01), ("{:6.2f}", 0.01), ("{:11.2E}", 1)],
)
def test_values_are_judged_to_the_digits_that_they_show(compared, field, unit):
    def page(x):
        values = [field.format(value) for value in x]
        head = HEAD.replace("  483.3333", field.format(X.sum()))
        return head + "".join(values[:2]) + "\n1NEW SHEET\n" + "".join(values[2:]) + "\n"

    assert compared(page(X), page(X + 2 * unit * (X > 300))) == ["agrees", "wrong"]


def test_fields_that_touch_and_an_exponent_without_its_plus_are_read(tmp_path):
    thirds = deck([0.5, 0.5], [[3, 0], [0, 3]], [1000, 1000])
    for values in ("333.33333.33", "0.3333E 03 0.3333E 03", "0.333E+030.333E+03"):
        (tmp_path / "old").write_text(f"OPTIMAL VAL= 333.33\nOPTIMAL SOL=\n{values}\n")
        assert run("compare", "-", tmp_path / "old", cards=thirds).stdout == "<stdin>: agrees\n"


@pytest.mark.parametrize(("other", "code"), [("5.0", 0), ("5.0000", 4)])
def test_a_bare_zero_has_the_decimals_of_its_neighbours(tmp_path, other, code):
    (tmp_path / "old").write_text(f"OPTIMAL VAL= 5.0400\nOPTIMAL SOL=\n0.0 {other}\n")
    cards = deck([1, 1], np.eye(2), [0.04, 5])
    assert run("compare", "-", tmp_path / "old", cards=cards).exit_code == code
