import csv
import io
from math import inf
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck.errors import InputError
from lpdeck.memory.native import COMPILED
from lpdeck.memory.scratch import Scratch
from lpdeck.problem import Problem
from tests.formats.models import (
    VECTORS,
    assert_damage_is_survived,
    assert_same,
    dense,
    highs_reading,
    highs_with,
    optimum,
    parse,
    read,
    refusal,
    said,
    written,
)

DIALECTS = Path(__file__).with_name("dialects")
CASES = list(csv.DictReader((DIALECTS / "cases.csv").read_text().splitlines()))

PLAIN = """\
NAME          PLAN
ROWS
 N  COST
 L  LIM
 G  NEED
COLUMNS
    X         COST               1.5   LIM                 1.
    X         NEED                2.
    Y         COST               -1.   LIM                 3.
RHS
    B         LIM                 4.   NEED                1.
BOUNDS
 UP BND       Y                   7.
ENDATA
"""
EXPECTED = Problem([1.5, -1], [[1, 3], [2, 0]], [-inf, 1], [4, inf], 0, [inf, 7])


def model(rows=" L R", columns=" X OBJ 1 R 1", rest="", head=""):
    return f"NAME T\n{head}ROWS\n N OBJ\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


def each_line(change):
    return "".join(change(line) + "\n" for line in PLAIN.splitlines())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"] + case["flags"])
def test_dialects(case):
    try:
        problem = read(DIALECTS / case["file"], relax=bool(case["flags"]))
    except InputError as error:
        assert not case["iopt"]
        message = str(error)
    else:
        message = said(problem.notes)
        if case["iopt"] == "1":
            assert optimum(problem) == pytest.approx(float(case["optimum"]))
        else:
            solver = highs_with(problem)
            solver.run()
            assert (case["iopt"], solver.getModelStatus().name) == ("3", "kUnbounded")
    assert all(word in message.lower() for word in case["says"].split("|"))


def test_names_and_origin():
    problem = parse(PLAIN)
    assert problem.name == "PLAN"
    assert (problem.row_names, problem.column_names) == (("LIM", "NEED"), ("X", "Y"))
    origin = problem.origin
    assert origin[:3] == ("in", "line", 1)
    assert (list(origin.rows), list(origin.columns)) == ([4, 5], [7, 9])


SPELLINGS = {
    "as it is": PLAIN,
    "single blanks": each_line(lambda line: " " * line.startswith(" ") + " ".join(line.split())),
    "data in column 1": each_line(lambda line: " ".join(line.split())).replace("B LIM", "RHS LIM"),
    "indented headers": each_line(lambda line: "  " + line),
    "tabs": each_line(lambda line: "\t" * line.startswith(" ") + "\t".join(line.split())),
    "sequence numbers": each_line(lambda line: line.ljust(72) + "PLAN0010"),
    "comments": each_line(lambda line: f"* a\n\n{line}\n   * b c\n$ d"),
    "remarks": each_line(lambda line: line + "  $ a remark of 5 $ words" * ("NAME" not in line)),
    "lower case": PLAIN.lower(),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "no last line end": PLAIN[:-1],
    "no NAME": PLAIN.split("\n", 1)[1],
    "column left blank": PLAIN.replace("X         NEED", "          NEED"),
    "sets left blank": PLAIN.replace("B         LIM", "          LIM").replace("BND", "   "),
    "blanks in names": PLAIN.replace("LIM ", "LI M")
    .replace("LIM\n", "LI M\n")
    .replace("Y  ", "Y 2")
    .replace("B  ", "B 1"),
    "wide characters": PLAIN.replace("NEED", "\u00e9 \u00e9\u00e9").replace("X  ", "\u8981 1"),
    "numbers as names": PLAIN.replace("LIM", "1  ").replace("NEED", "2   ").replace("Y ", "7 "),
    "long names": PLAIN.replace("LIM", "L" * 300).replace("X", "x[1,2]" * 9),
    "dollars in names": PLAIN.replace("LIM", "$LI").replace("Y ", "$Y"),
    "keywords as names": PLAIN.replace("X     ", "RANGES").replace("LIM", "RHS"),
    "explicit zero": PLAIN.replace("RHS\n", " Y NEED 0\nRHS\n"),
    "BOUNDS first": "".join(PLAIN.splitlines(True)[k] for k in (*range(9), 11, 12, 9, 10, 13)),
    "empty SOS and QUADOBJ": PLAIN.replace("BOUNDS", "SOS\nBOUNDS").replace("END", "QUADOBJ\nEND"),
    "empty RANGES": PLAIN.replace("BOUNDS", "RANGES\nBOUNDS"),
    "job control": "//LP JOB\n# by hand\n$DATA\n" + PLAIN.replace("RHS", "# sides\nRHS") + "/*\n",
    "sets named in the headers": PLAIN.replace("RHS", "RHS  B").replace("BOUNDS", "BOUNDS BND"),
    "typography": PLAIN.replace("  ", "\u00a0 ").replace("-", "\u2212").replace("7", "\uff17"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_read_alike(spelling):
    problem = parse(SPELLINGS[spelling], format="mps")
    assert_same(problem, EXPECTED)
    assert len(problem.matrix.value) == 3
    assert problem.notes == ()


def test_names_keep_their_look_alikes():
    problem = parse(model(columns=" x\uff11 OBJ \u22122\n x1 OBJ 1\n a\u2013b OBJ \uff13"))
    assert problem.column_names == ("x\uff11", "x1", "a\u2013b")
    assert problem.cost.tolist() == [-2, 1, 3]


@pytest.mark.parametrize(
    "where",
    [
        {"head": "OBJSENSE\n    MAX  $ profit\nOBJNAME\n    OBJ  $ in yen\n"},
        {"head": "OBJSENSE Maximize * profit\n"},
        {"rest": "BOUNDS\n UP B X 1\nobjsense max"},
    ],
)
def test_a_sense_may_be_late_or_have_a_remark(where):
    assert parse(model(**where)).maximize


def test_netlibs_compressed_form_is_refused_by_name():
    counts = "".join(f"{count:8}" for count in (28, 32, 0, 88, 1, 7, 0, 0))
    assert "emps" in str(refusal(f"NAME          AFIRO\n{counts}\n"))


def test_a_line_with_two_readings_needs_the_format():
    text = PLAIN.replace(
        "    X         NEED                2.", "    Z LIM 5   NEED                2."
    )
    assert "--format fixed-mps" in str(refusal(text))
    assert parse(text, format="fixed-mps").column_names == ("X", "Z LIM 5", "Y")
    assert dense(parse(text, format="free-mps")).tolist() == [[1, 5, 3], [0, 2, 0]]


def test_a_forced_form_is_kept_to():
    assert "columns 2-3, 5-12" in str(refusal(model(), format="fixed-mps"))
    assert refusal(SPELLINGS["blanks in names"], format="free-mps").line == 4


@pytest.mark.parametrize(
    ("kind", "rhs", "width", "expected"),
    [
        ("L", 4, 3, (1, 4)),
        ("L", 4, -3, (1, 4)),
        ("G", 4, -3, (4, 7)),
        ("E", 4, 3, (4, 7)),
        ("E", 4, -3, (1, 4)),
        ("L", 4, 0, (4, 4)),
        ("E", 4, "1e30", (4, inf)),
        ("L", "Inf", 3, (-inf, inf)),
        ("G", "-1e30", "Infinity", (-inf, inf)),
    ],
)
def test_ranges(kind, rhs, width, expected):
    problem = parse(model(f" {kind} R", rest=f"RANGES\n S R {width}\nRHS\n R {rhs}"))
    assert (problem.row_lower[0], problem.row_upper[0]) == expected


@pytest.mark.parametrize(
    ("bounds", "expected", "says"),
    [
        ("LO B X -2; UP B X -1", (-2, -1), ""),
        ("UP B X -1; LO B X 0", (0, -1), ""),
        ("UP B X -1", (-inf, -1), "negative upper bound"),
        ("UP B X 0", (0, 0), ""),
        ("UP X 3", (0, 3), ""),
        ("FX B X 2", (2, 2), ""),
        ("FR X", (-inf, inf), ""),
        ("FR X 0", (-inf, inf), ""),
        ("fr B X 0", (-inf, inf), ""),
        ("MI B X", (-inf, inf), ""),
        ("UP B X 5; MI B X", (-inf, 5), ""),
        ("LO B X 1; PL B X", (1, inf), ""),
        ("LO B X -INF; UP B X +infinity", (-inf, inf), ""),
        ("UP B X 1e25", (0, inf), "taken as infinite"),
        ("UP B X 1; UP B X 2", (0, 2), "replaces an earlier"),
        ("UP A X 1; LO B X 1; UP X 9", (0, 1), "set 'B' is left out"),
    ],
)
def test_bounds(bounds, expected, says):
    problem = parse(model(rest="BOUNDS\n " + bounds.replace(";", "\n")))
    assert (problem.column_lower[0], problem.column_upper[0]) == expected
    assert says in said(problem.notes) if says else not problem.notes


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        ("BV B X", (0, 1)),
        ("LI B X 2; UI B X 6", (2, 6)),
        ("LO B X 2; SC B X 6", (0, 6)),
        ("SC B X 0", (0, inf)),
    ],
)
def test_discrete_bounds_need_relax(bounds, expected):
    text = model(rest="BOUNDS\n " + bounds.replace(";", "\n"))
    assert "--relax" in str(refusal(text))
    problem = parse(text, relax=True)
    assert (problem.column_lower[0], problem.column_upper[0]) == expected


def test_marked_columns_without_bounds_are_binary():
    marker = "    MARK 1    'MARKER'                 '{}'\n".format
    columns = f" A R 1\n{marker('INTORG')} B R 1\n C R 1\n{marker('INTEND')} D R 1"
    problem = parse(model(columns=columns, rest="BOUNDS\n LO S C 2"), relax=True)
    assert problem.column_upper.tolist() == [inf, 1, inf, inf]
    assert "'B' has no bounds" in said(problem.notes)


@pytest.mark.parametrize(
    ("head", "maximize"),
    [
        ("OBJSENSE\nMAX\n", True),
        ("objsense\n* which way?\n maximize\n", True),
        ("OBJSENSE MIN\n", False),
        ("*SENSE:Minimize\n", False),
        ("*SENSE:Maximize\nOBJSENSE\n MIN\n", False),
    ],
)
def test_sense(head, maximize):
    problem = parse(model(head=head))
    assert (problem.maximize, problem.notes) == (maximize, ())


@pytest.mark.parametrize("head", ["OBJNAME\n GAIN\n", "OBJNAME GAIN\n"])
def test_objname_chooses_among_n_rows(head):
    text = model(" L R\n N GAIN", " X OBJ 1 R 1\n X GAIN 5", "RHS\n S OBJ 1 GAIN 2", head)
    problem = parse(text)
    assert (problem.cost.tolist(), problem.constant, problem.row_names) == ([5], -2, ("R",))


def test_no_objective_and_no_rows():
    assert "no row of type N" in said(parse("ROWS\n L R\nCOLUMNS\n X R 1\nENDATA\n").notes)
    assert parse("ROWS\n N C\nCOLUMNS\n X C 1\nENDATA\n").shape == (0, 1)
    assert parse("ROWS\nCOLUMNS\nENDATA\n").shape == (0, 0)


def test_the_first_set_and_the_first_value_count():
    problem = parse(model(" L R\n L S", rest="RHS\n A R 1\n B R 2 S 3\n A R 4\nRANGES\n A OBJ 1"))
    assert problem.row_upper.tolist() == [1, 0]
    for words in ("set 'B' is left out", "row 'R' has a second value", "range of row 'OBJ'"):
        assert words in said(problem.notes)


def test_repeated_entries_are_folded_into_one_warning():
    problem = parse(model(columns=" X OBJ 1 R 2\n X OBJ 3 R 4\n X R 5"))
    assert (problem.cost.tolist(), problem.matrix.value.tolist()) == ([1], [2])
    (note,) = problem.notes
    assert "line 7" in note.text and "2 more" in note.text


@pytest.mark.parametrize("on_disk", [False, True])
def test_a_column_may_resume(on_disk, tmp_path):
    text = model(" L R\n L S", " X R 1\n Y R 2 S 3\n X S 4 R 9\n Z OBJ 1\n Y OBJ 5")
    problem = parse(text, scratch=Scratch(tmp_path) if on_disk else None)
    assert dense(problem).tolist() == [[1, 2, 0], [4, 3, 0]]
    assert problem.cost.tolist() == [0, 5, 1]
    assert "resumes" in said(problem.notes) and "second entry in row 'R'" in said(problem.notes)


def test_columns_that_only_bounds_name():
    bounds = "BOUNDS\n UP B P 1\n LO Q 2\n FR B S $ remark\n UP B X 3\n UP B Q 4\n FX B T 5"
    problem = parse(model(rest=bounds))
    assert problem.column_names == ("X", "P", "Q", "S", "T")
    assert problem.column_lower.tolist() == [0, 0, 2, -inf, 5]
    assert problem.column_upper.tolist() == [3, 1, 4, inf, 5]
    assert dense(problem).tolist() == [[1, 0, 0, 0, 0]]
    assert "line 8: column 'P' is only in BOUNDS" in said(problem.notes)


@pytest.mark.parametrize(("first", "constant"), [("*<meta creator='lp_solve v5.5'>", 7), ("*", -7)])
def test_lp_solves_constant_has_the_other_sign(first, constant):
    problem = parse(first + "\n" + model(rest="RHS\n B OBJ 7"))
    assert problem.constant == constant
    assert ("lp_solve" in said(problem.notes)) == (constant > 0)


def test_lp_solves_two_ways_to_write_a_maximisation():
    meta, rest = "*<meta creator='lp_solve v5.5'>\n*<meta origsense='MAX'>\n", "RHS\n B OBJ -7"
    free = parse(meta + model(rest=rest, head="OBJSENSE\n MAX\n"))
    assert (free.maximize, free.constant) == (True, 7)
    fixed = parse(meta + model(rest=rest))
    assert (fixed.maximize, fixed.constant) == (False, -7)
    assert "minus this minimum" in said(fixed.notes)


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        (" RHS R 5", "line 7: 'RHS' is read as a column"),
        (" rhs1 R 5\nBOUNDS\n UP B Z 1", "line 7: 'rhs1' is read as a column"),
        (" B R 5", "line RHS lost"),
        (" B R 5 OBJ 1", ""),
        (" RHS R 5\nRHS", ""),
        (" *Y OBJ 2 Q 1", "line 7: this line is taken for a comment"),
        (" *Y R l", "'*Y'"),
        (" * Y OBJ 2\n*Y OBJ 2 Q 1\n *note on R\n ***** 3 *****", ""),
        (" Y OBJ 2\n y R 1", "line 8: 'y' and 'Y' differ only in case"),
        (" x OBJ 2", ""),
    ],
)
def test_what_may_be_a_slip(lines, says):
    notes = parse(model(rest=lines)).notes
    assert says in said(notes) if says else not notes


def test_text_after_endata():
    assert "after ENDATA" in said(parse(PLAIN + "From: a mail server\n X R 1\n").notes)
    assert "QUADOBJ" in str(refusal(PLAIN + "NAME PLAN\nQUADOBJ\n X X 1\nENDATA\n"))
    assert "second model" in str(refusal(PLAIN + PLAIN))


@pytest.mark.parametrize(
    ("text", "line", "columns", "says"),
    [
        (model(" X R"), 4, (2, 2), "no type of row"),
        (model(" L OBJ"), 4, (4, 6), "declared twice"),
        (model(" L"), 4, (2, 2), "a type and a name"),
        (model(columns=" X R 1,5"), 6, (6, 8), "'1,5' is not a number"),
        (model(columns=" X R 1e999"), 6, (6, 10), "infinite"),
        (model(columns=" X R 1 OBJ"), 6, (2, 10), "one or two pairs"),
        (model(columns=" X R 1 OBJ 2 R 3"), 6, (2, 16), "one or two pairs"),
        (model(columns=" \u00e9 Q\u202e 1"), 6, (4, 5), "row 'Q\\u202e' is not declared"),
        (model(columns=" $X Q 1"), 6, (5, 5), "not declared"),
        (model(columns=" S1 S 'MARKER' 'SOSORG'"), 6, (2, 23), "special ordered set"),
        (model(rest="RHS\nRHS Q 1"), 8, (5, 5), "not declared"),
        (model(rest="RHS\n B R -inf"), 8, (6, 9), "no row can reach"),
        (model(rest="BOUNDS\n UP B Q x"), 8, (9, 9), "'x' is not a number"),
        (model(rest="BOUNDS\n UP B X"), 8, (2, 7), "needs a value"),
        (model(rest="BOUNDS\n XX B X 1"), 8, (2, 3), "no type of bound"),
        (model(rest="BOUNDS\n LO B X 1e30"), 8, (9, 12), "no variable can reach"),
        (model(rest="BONDS"), 7, (1, 5), "'BONDS' is no section"),
        (model(rest="ROWS"), 7, (1, 4), "second time"),
        (model(rest="QCMATRIX R"), 7, (1, 8), "QCMATRIX"),
        (model(rest="SOS\n S1 SOS s 1\n X 1"), 7, (1, 3), "SOS"),
        (model(rest="QUADOBJ\n* none\n RHS RHS 1"), 7, (1, 7), "quadratic"),
        (model(" L R\nLAZYCONS"), 5, (1, 8), "LAZYCONS"),
        (model(" L R\nRHS"), 5, (1, 3), "COLUMNS is due"),
        (model(head="OBJSENSE UP\n"), 2, (10, 11), "MAX or MIN"),
        (model(head="OBJNAME R\n"), 6, (1, 7), "no such N row"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_faults_are_located(text, line, columns, says):
    error = refusal(text, format="mps")
    assert (error.line, error.columns) == (line, columns)
    assert says in str(error)


@given(st.from_regex(r"[-+]?([0-9]{1,19}\.?|[0-9]{0,9}\.[0-9]{1,20})", fullmatch=True), st.data())
def test_numbers_are_rounded_as_float_rounds_them(mantissa, data):
    exponent = data.draw(st.integers(-340, 280) | st.integers(-25, 25))
    for text in (mantissa, f"{mantissa}E{exponent}", f"{mantissa}d{exponent:+04}"):
        assert parse(model(columns=f" X OBJ {text}")).cost[0] == float(text.replace("d", "e"))


@pytest.mark.parametrize(
    "text", ["nan", "1_0", ".", "-", "1e", "1e+", "e5", "1.2.3", "0x10", "--1", "1e5x", "infinite"]
)
def test_what_is_no_number(text):
    assert "not a number" in str(refusal(model(columns=f" X OBJ {text}")))


class Trickle(io.BytesIO):
    def read1(self, size=-1):
        return super().read1(7)


def test_a_pipe_may_deliver_any_pieces():
    assert_same(read(Trickle(SPELLINGS["column left blank"].encode())), EXPECTED)


def test_a_large_matrix_goes_to_scratch_files(tmp_path):
    rng = np.random.default_rng(0)
    problem = Problem(np.ones(130), rng.integers(1, 9, (140, 130)), 0, rng.integers(1, 9, 140))
    got = parse(written(problem, "mps")[0], scratch=Scratch(tmp_path))
    assert_same(got, problem)
    assert type(got.matrix.value.base.obj).__name__ == "mmap"
    assert not any(tmp_path.iterdir())


def test_any_damage_gives_a_problem_or_our_error():
    pieces = [*" \n\t$*-.e1\0\u00e9", "RHS", "X", "LIM", "1e30", "'MARKER'", "{}", " " * 70, ""]
    assert_damage_is_survived(SPELLINGS.values(), pieces, 600, ["mps", "fixed-mps", "free-mps"])


def test_public_sets_read_as_highs_reads_them(shared):
    files = sorted(shared.glob("lp/*/*.mps.gz"))
    # The infeasible greenbea has two sets of bounds, which HiGHS merges.
    files.remove(shared / "lp/infeasible/greenbea.mps.gz")
    small = [path for path in files if path.stat().st_size < (60_000 if COMPILED else 5_000)]
    for path in {*small, shared / "lp/netlib/forplan.mps.gz"}:
        got, expected = read(path), highs_reading(path)
        for part in (*VECTORS, "constant", "row_names", "column_names"):
            assert np.array_equal(getattr(got, part), getattr(expected, part)), (path, part)
        checked = Problem(got.cost, got.matrix, got.row_lower, got.row_upper)
        assert all(map(np.array_equal, checked.matrix, expected.matrix)), path


def test_a_range_is_added_in_decimal():
    rows = "ROWS\n N C\n G A\n L B\nCOLUMNS\n X C 1 A 1\n X B 1\n"
    problem = parse(f"NAME\n{rows}RHS\n R A 0.1 B 0.3\nRANGES\n R A 0.2 B 0.2\nENDATA\n")
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([0.1, 0.1], [0.3, 0.3])
