import csv
import gzip
import json
import re
import subprocess

import numpy as np
import pytest

from tests.cli.support import (
    BROKEN,
    DECKS,
    FIGURE16,
    FIGURE17,
    INFEASIBLE,
    deck,
    files,
    random_deck,
    records,
    run,
    tiny,
)

# Maximise x + y with x + y <= 10, both up to 8: optimal from (8, 2) to (2, 8).
TIE = deck([1, 1], [[1, 1]], [10], upper=8)


def printout(objective, values):
    return f"IOPT= 1\nOPTIMAL VAL= {objective}\nOPTIMAL SOL=\n{values}\n"


@pytest.fixture
def compare(tmp_path):
    def compared(cards, text, *flags):
        (tmp_path / "old.txt").write_text(text)
        return run("compare", *flags, "-", tmp_path / "old.txt", cards=cards)

    return compared


def test_figure_17_as_scanned_agrees(compare):
    done = compare(FIGURE16, re.sub(" +", " ", FIGURE17))
    assert (done.exit_code, done.stdout) == (0, "<stdin>: agrees\n")


@pytest.mark.parametrize(
    ("cards", "text", "code", "says"),
    [
        (TIE, printout("10.0000", "8.0000 2.0000"), 0, "agrees"),
        (TIE, printout("9.9999", "7.9999 2.0000"), 0, "agrees"),
        (TIE, printout("10.0000", "2.0000 8.0000"), 0, "another optimal vertex: 2 of 2 values"),
        (TIE, printout("8.0000", "8.0000 0.0"), 4, "optimum is 10.0000: off by 2 (20%)"),
        (TIE, printout("9.9990", "8.0000 1.9990"), 4, "off by 0.001"),
        (TIE, printout("10.0000", "8.0000 1.0000"), 4, "values are worth 9.0000"),
        (TIE, printout("10.0000", "8.0000 3.0000"), 4, "break row R1 by 1"),
        (TIE, printout("10.0000", "9.0000 1.0000"), 4, "X1, 9.0000, breaks its bounds by 1"),
        (TIE, printout("10.0000", "********** 2.0000"), 4, "X1, stars, breaks its bounds"),
        (TIE, printout("**********", "8.0000 2.0000"), 4, "printed optimum is stars"),
        (TIE, " IOPT=    3\n0  UNBOUNDED SOLUTION\n", 4, "(unbounded), but the optimum is 10"),
        (TIE, "IOPT=    4\nthe limit\n", 3, "undecided"),
        (tiny(750000), printout("*" * 10, "*" * 10), 0, "agrees: stars hide 2"),
        (tiny(54321.5), printout("54321.4766", "54321.4766"), 0, "agrees"),
        (deck([1, 1], [[1, 1]], [2e5]), printout("*" * 10, "0.0 **********"), 0, "another"),
        (INFEASIBLE, "IOPT= 2\nINFEASIBLE SOLUTION\nOPTIMAL VAL= 0.0\n", 0, "agrees: infeasible"),
        (INFEASIBLE, "IOPT= 3\n", 4, "but the problem is infeasible"),
    ],
    ids=lambda value: "" if "\n" in str(value) else str(value),
)
def test_verdicts(compare, cards, text, code, says):
    done = compare(cards, text)
    assert says in done.stdout
    assert done.exit_code == code


@pytest.mark.parametrize(
    ("cards", "text", "says"),
    [
        (TIE, "nothing here\n", "holds no printout"),
        (TIE, printout("10.0000", "8.0000"), "has 1 value, but <stdin> has 2"),
        (TIE, printout("10.0000", "8.0000 2.0000\n0.0"), "has 3 values"),
        (TIE, printout("10.0000", "8.0000\nCPU SECONDS\n2.0"), "has 1 value,"),
        (TIE, "IOPT= 1\n", "not followed by OPTIMAL VAL="),
        (TIE * 2, printout("10.0000", "8.0000 2.0000"), "no printout left"),
        (TIE, printout("10.0000", "8.0000 2.0000") * 2, "no deck left"),
        (BROKEN, printout("7.0000", "7.0000"), "card 3"),
    ],
    ids=range(8),
)
def test_what_cannot_be_compared_exits_1(compare, cards, text, says):
    done = compare(cards, text)
    assert done.exit_code == 1 and says in done.stderr


@pytest.mark.parametrize(
    "flags", ["", "--layout fortran", "--sensitivity --explain --trace", "--json"]
)
def test_whatever_solve_prints_agrees(compare, flags):
    cards = FIGURE16 + INFEASIBLE + tiny(750000) + random_deck(np.random.default_rng(0), 9, 20)
    done = compare(cards, run("solve", *flags.split(), cards=cards).stdout)
    assert (done.exit_code, done.stderr) == (0, "agrees: 4\n")


def test_the_1976_program_in_single_precision_agrees(compare, listing_program):
    rng, program = np.random.default_rng(1), listing_program("single")
    decks = [random_deck(rng, 12, 20) for _ in range(20)]
    old = "".join(subprocess.check_output(program, input=cards, text=True) for cards in decks)
    assert compare("".join(decks), old).stderr == "agrees: 20\n"


def test_a_folder_may_hold_both_decks_and_printouts():
    done = run("compare", DECKS, DECKS)
    assert done.exit_code == 0
    assert done.stdout.count(": agrees") == len(list(DECKS.glob("*.txt")))


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("a.txt.gz", lambda text: gzip.compress(text.encode())),
        ("a.txt", lambda text: text.encode("utf-16")),
        ("a.lst", lambda text: text.encode("cp037")),
        ("a.lst", lambda text: text.replace("\n", "\r").encode()),
        ("a.lst", lambda text: text.split("\n", 1)[1].encode()),
    ],
)
def test_a_printout_in_any_form_is_told_from_the_deck_beside_it(tmp_path, name, saved):
    (deck,) = files(tmp_path, a=tiny(1))
    (tmp_path / name).write_bytes(saved(printout("1.0000", "1.0000")))
    done = run("compare", tmp_path, tmp_path)
    assert (done.stdout, done.exit_code) == (f"{deck}: agrees\n", 0)


def test_a_deck_is_not_judged_by_the_printout_of_its_namesake_in_capitals(tmp_path):
    _, capital = files(tmp_path / "decks", a=tiny(1), A=tiny(2))
    (tmp_path / "A.txt").write_text(printout("2.0000", "2.0000"))
    done = run("compare", tmp_path / "decks", tmp_path)
    assert done.stdout == f"{capital}: agrees\n" and "a.dat: has no printout" in done.stderr


def test_folders_are_paired_by_name_and_a_file_without_a_partner_is_an_error(tmp_path):
    old = tmp_path / "old"
    old.mkdir()
    a, b, _ = files(tmp_path / "decks", a=tiny(1), b=tiny(2), c=tiny(3))
    for name in ("A.LST", "b.dat.txt", "d.txt"):
        (old / name).write_text(printout("1.0000", "1.0000"))
    done = run("compare", tmp_path / "decks", old)
    assert done.stdout.startswith(f"{a}: agrees\n{b}: wrong: ")
    assert "c.dat: has no printout" in done.stderr and "d.txt: has no deck" in done.stderr
    assert done.exit_code == 1


@pytest.fixture
def archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files(tmp_path / "decks", a=tiny(1, "=PLAN") + tiny(2), notes="Ask about these.\n")
    files(tmp_path / "decks/1976", a=tiny(3))
    (tmp_path / "decks/1976/loop").symlink_to("..")
    (tmp_path / "old/1976").mkdir(parents=True)
    (tmp_path / "old/a.txt").write_text(printout("1.0", "1.0") + printout("2.0", "2.0"))
    (tmp_path / "old/a.txt.~1~").write_text(printout("9.0", "9.0"))
    (tmp_path / "old/1976/a.txt").write_text(printout("-4.0", "4.0"))


def test_a_stray_file_does_not_hide_a_wrong_printout(archive):
    done = run("compare", "-r", "decks", "old")
    assert done.exit_code == 1
    assert done.stderr.endswith(
        "agrees: 2, another optimal vertex: 0, wrong: 1, undecided: 0, refused: 1\n"
        "  refused: decks/notes.dat\n"
    )
    flat = run("compare", "decks", "old").stderr
    assert "only --recursive reads" in flat and "wrong: 0" in flat


def test_json_and_csv_have_a_line_for_each_deck(archive):
    lines = records(run("compare", "-r", "--json", "decks", "old").stdout)
    assert [list(line.values())[:5] for line in lines] == [
        ["decks/1976/a.dat", "old/1976/a.txt", "wrong", -4, 3],
        ["decks/a.dat", "old/a.txt", "agrees", 1, 1],
        ["decks/a.dat", "old/a.txt", "agrees", 2, 2],
        ["decks/notes.dat", None, "refused", None, None],
    ]
    assert "off by 7" in lines[0]["detail"] and "has no printout" in lines[3]["detail"]
    table = run("compare", "-r", "--layout", "csv", "decks", "old").stdout
    rows = list(csv.DictReader(table.splitlines()))
    assert list(rows[0]) == list(lines[0])
    assert [row["detail"] for row in rows] == [line["detail"] for line in lines]
    assert [row["printed_optimum"] for row in rows] == ["-4", "1", "2", ""]
    assert (lines[1]["problem"], rows[1]["problem"]) == ("=PLAN", "'=PLAN")


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_mirrored_tree_of_results_agrees_even_inside_the_archive(tmp_path, flags):
    files(tmp_path / "may", a=tiny(1))
    files(tmp_path / "june", a=tiny(2), b=INFEASIBLE)
    run("solve", "-r", "--output-dir", tmp_path / "out", *flags, tmp_path)
    done = run("compare", "-r", tmp_path, tmp_path / "out")
    assert done.exit_code == 0 and done.stderr.startswith("agrees: 3,")


def test_a_page_is_preferred_to_a_json_result(tmp_path):
    files(tmp_path, a=tiny(1))
    (tmp_path / "a.txt").write_text(printout("2.0", "2.0"))
    for name in ("a.json", "all.json"):
        (tmp_path / name).write_text(run("solve", "--json", cards=tiny(1)).stdout)
    assert run("compare", tmp_path, tmp_path).exit_code == 4


@pytest.mark.parametrize(
    ("result", "says"),
    [
        ('"iopt": 1, "objective": 10.00000000001, "x": [8, 2]', "agrees"),
        ('"iopt": 1, "objective": 10, "x": [2, 8]', "another optimal vertex"),
        ('"iopt": 1, "objective": 10.00001, "x": [8, 2]', "is 10.00001, but the optimum is 10:"),
        ('"iopt": 1, "objective": 10, "x": [8, 1.99999]', "values are worth 9.99999,"),
        ('"error": "card 3"', "undecided"),
    ],
)
def test_a_json_result_is_judged_to_its_own_digits(compare, result, says):
    assert says in compare(TIE, f'{{"name": "", {result}}}\n').stdout


@pytest.mark.parametrize(
    ("objective", "values", "says"),
    [
        ("333.33", "333.33333.33", "agrees"),
        ("333.3333", "333.33 333.33", "agrees"),
        ("333.33", "333.35333.33", "wrong"),
        ("333.31", "333.33333.33", "wrong"),
        ("333.33", "******333.33", "wrong"),
    ],
)
def test_two_decimals_are_judged_to_two_decimals(compare, objective, values, says):
    thirds = deck([0.5, 0.5], [[3, 0], [0, 3]], [1000, 1000])
    done = compare(thirds, printout(objective, values), "--solution-format", "(12F6.2)")
    assert done.stdout.startswith(f"<stdin>: {says}")


def test_a_file_does_not_go_with_a_folder():
    assert run("compare", DECKS / "figure16.dat", DECKS).exit_code == 2


def test_a_printout_in_the_deck_s_place_is_a_usage_error():
    done = run("compare", DECKS / "figure16.txt", DECKS / "figure16.dat")
    assert done.exit_code == 2 and "The deck comes first" in done.stderr


@pytest.mark.parametrize(
    "values",
    [
        "8.0000 2.0000\n\f  12",
        "8.0000 2.0000\n" + "*" * 120 + "\n END OF JOB",
        "8.0000 2.0000\n 76.03.01  12.30.45",
        "8.0000 2.0000\n CPU SECONDS\n    0.1250",
        "8.0000\n1COMPUTING CENTRE  76.03.01\n    2.0000",
        "8\n2",
    ],
)
def test_a_listing_s_own_lines_are_not_taken_for_values(compare, values):
    assert compare(TIE * 2, printout("10.0000", values) * 2).stderr == "agrees: 2\n"


PROGRAM = """\
C     PRINTS THE PLAN IF IOPT=1
      CALL LPCORE(M,N,EPS,IOPT)
      IOPT=0
   10 IOPT=2
      IF(K.EQ.0) IOPT = 3
   20 FORMAT(1H0,'OPTIMAL VAL=',F10.4/
     *  1H ,'OPTIMAL SOL=')
   30 FORMAT(21H  INFEASIBLE SOLUTION)
      END
"""


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("iopt", ["IOPT=    ", "IOPT= ", "IOPT="])
def test_the_program_s_source_in_a_listing_is_skipped(compare, numbered, iopt):
    program = re.sub("(?m)^(?=.)", " 0001   " * numbered, PROGRAM)
    pages = FIGURE17, (DECKS / "infeasible.txt").read_text()
    listing = "".join(program + page.replace("IOPT=    ", iopt) for page in pages)
    assert compare(FIGURE16 + INFEASIBLE, listing).stderr == "agrees: 2\n"


def test_the_1976_listing_with_its_data_and_its_printout_agrees(compare, shared):
    listing = (shared / "report/lpcore.f").read_text() + FIGURE16 + FIGURE17
    assert compare(FIGURE16, listing).stdout == "<stdin>: agrees\n"


@pytest.mark.parametrize(
    "text", ["0  INFEASIBLE SOLUTION\n", "IOPT= 2\nOPTIMAL VAL= NaN\nOPTIMAL SOL=\n5O.0000\n"]
)
def test_a_verdict_needs_no_iopt_and_no_readable_values(compare, text):
    assert compare(INFEASIBLE * 2, text * 2).stderr == "agrees: 2\n"


THIRD = "Minimize\n x\nSubject To\n one: 3 x = 1\nBounds\n x = 0.3333333333\nEnd\n"


def test_an_exact_result_is_held_against_the_exact_answer(compare):
    done = compare(THIRD, run("solve", "--exact", "--json", cards=THIRD).stdout)
    assert (done.exit_code, done.stdout) == (0, "<stdin>: agrees: infeasible\n")


def test_a_wrong_verdict_tells_the_doubt_about_our_own(compare):
    done = compare(THIRD, "IOPT= 3\n")
    assert done.exit_code == 4
    assert "misses its bound by 1e-10" in done.stdout


def test_a_verdict_that_is_right_as_written_is_not_called_wrong(compare):
    done = compare(THIRD, "IOPT= 2\n")
    assert done.exit_code == 3
    assert "undecided: it is right for the numbers as written" in done.stdout


@pytest.mark.parametrize(("value", "code"), [("3000.0000", 0), ("3001.0000", 4)])
def test_an_optimum_may_differ_by_the_rounding_of_the_cards(compare, value, code):
    """The literal optimum of 0.33333 x <= 1000 is 3000.03."""
    deck = "    1    1    0.0001\n         2        1.\n    2          1000.\n   0.33333\n"
    printout = f"IOPT=    1\nOPTIMAL VAL= {value}\nOPTIMAL SOL=\n {value}\n"
    assert compare(deck, printout).exit_code == code


def test_a_tree_may_hold_every_commands_results_beside_a_sheet(tmp_path):
    (inner := tmp_path / "may").mkdir()
    (sheet := inner / "plan.csv").write_text((DECKS / "bakery.csv").read_text())
    for flags in (["--layout", "report"], ["--layout", "table"], ["--layout", "csv"], ["--json"]):
        run("solve", "--recursive", *flags, "--output-dir", tmp_path, tmp_path)
    sweep = "sweep", sheet, "rhs:flour", "--from", 0, "--to", 400
    results = {
        "curve.txt": sweep,
        "curve.csv": (*sweep, "--layout", "csv"),
        "curve.json": (*sweep, "--json"),
        "audit.csv": ("compare", sheet, inner / "plan.json", "--layout", "csv"),
        "audit.json": ("compare", sheet, inner / "plan.json", "--json"),
        "check.json": ("check", sheet, "--json"),
    }
    for name, command in results.items():
        (inner / name).write_text(run(*command).stdout)
    for name in ("curve.svg", "~$plan.xlsx"):
        (inner / name).write_text("no model")
    done = run("compare", "--recursive", "--json", tmp_path, tmp_path)
    (line,) = records(done.stdout)
    assert (done.exit_code, line["printout"]) == (0, str(inner / "plan.json"))
    assert run("check", "--recursive", tmp_path).exit_code == 0
    assert "solve with --json" in run("compare", sheet, inner / "plan.txt").stderr


def test_the_tally_counts_each_deck_once_and_lists_what_was_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    one, surplus = printout("1.0000", "1.0000"), tiny(1) + "      1.00\n"
    files(tmp_path, a=surplus + tiny(2), b=BROKEN * 2, c=tiny(1) * 3)
    for name, text in {"a": one + printout("2.0", "2.0"), "b": one * 2, "c": one, "d": one}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    done = run("compare", "--json", ".", ".")
    assert len(records(done.stdout)) == 8
    assert done.stderr.endswith(
        "agrees: 2, another optimal vertex: 0, wrong: 0, undecided: 0, refused: 5, "
        "printout without a deck: 1\n"
        "  refused: ./a.dat\n  refused: ./b.dat (2 times)\n  refused: ./c.txt (2 times)\n"
        "  printout without a deck: ./d.txt\n"
    )


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({}, "agrees"),
        ({"duals": [1 + 1e-12], "reduced_costs": None}, "agrees"),
        ({"x": [2, 8]}, "another optimal vertex"),
        (
            {"duals": [99]},
            "other duals: 1 of 1 duals differ, such as that of R1: 99 printed, 1 now",
        ),
        ({"reduced_costs": [0, 1e-6]}, "other duals: 1 of 2 reduced costs differ"),
        ({"duals": ["1"]}, 'other duals: "duals" is not a list'),
    ],
)
def test_strict_wants_the_same_vertex_and_duals(compare, change, says):
    (record,) = records(run("solve", "--json", cards=TIE).stdout)
    golden = json.dumps(record | change)
    done = compare(TIE, golden, "--strict")
    assert done.stdout.startswith(f"<stdin>: {says}")
    assert (done.exit_code, compare(TIE, golden).exit_code) == (0 if says == "agrees" else 4, 0)
