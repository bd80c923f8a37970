import shutil
import subprocess
from itertools import product
from pathlib import Path

import pytest
from click.testing import CliRunner

from lpdeck.cli import main
from tests.formats.models import assert_same, optimum, parse, random_problem, read, run, written

FIGURE16 = Path(__file__).parents[3] / "decks/figure16.dat"
THIRD = "Maximize\n 0.333333333333333 x\nSubject To\n x <= 1\nEnd\n"


def convert(*arguments, text=None):
    arguments = ["convert", *map(str, arguments)]
    return CliRunner().invoke(main, arguments, input=text, catch_exceptions=False)


@pytest.mark.parametrize(("first", "second"), list(product(["dat", "mps", "lp"], repeat=2)))
def test_every_direction(first, second, tmp_path):
    middle, last = tmp_path / f"a.{first}", tmp_path / f"b.{second}"
    for source, target in ((FIGURE16, middle), (middle, last)):
        done = convert(source, target)
        assert (done.exit_code, done.stdout) == (0, "")
    assert_same(read(last), read(FIGURE16))


def test_a_typed_deck_is_punched_clean():
    done = convert("-", "-", text="A TITLE\n1,2,0.001\n2,3,0,0\n1,-1,0.5,4\n2,50\n1\n2.5\n")
    assert done.exit_code == 0
    assert done.stdout.startswith("    1    2")
    deck = parse(done.stdout)
    assert (deck.notes, deck.eps, deck.row_upper.tolist()) == ((), 0.001, [50])


def test_stacked_decks_go_to_decks_alone(tmp_path):
    one = convert(FIGURE16, "-").stdout
    assert convert("-", "-", text=FIGURE16.read_text() * 3).stdout == one * 3
    done = convert("-", tmp_path / "a.mps", text=one * 2)
    assert done.exit_code == 1 and "stacked decks" in done.stderr
    assert not any(tmp_path.iterdir())


def test_a_bad_deck_in_a_stack_leaves_the_file_as_it_was(tmp_path):
    path = tmp_path / "stack.dat"
    stack = FIGURE16.read_text() * 3
    path.write_text("old")
    assert convert("-", path, text=stack[:-200]).exit_code == 1
    assert path.read_text() == "old"


def test_a_file_is_not_converted_onto_itself(tmp_path):
    path, cards = tmp_path / "plan.dat", "* MAY'S PRICES\n" + FIGURE16.read_text()
    path.write_text(cards)
    assert convert(path, tmp_path / "." / "plan.dat").exit_code == 2
    assert path.read_text() == cards


def test_an_unknown_extension_gives_a_deck_and_says_so(tmp_path):
    assert "taken for a deck" in convert(FIGURE16, tmp_path / "plan.csv").stderr
    assert_same(read(tmp_path / "plan.csv"), read(FIGURE16))
    assert convert(FIGURE16, tmp_path / "plan.dat").stderr == ""


def test_a_deck_goes_to_a_sheet_and_back(tmp_path):
    sheet = tmp_path / "plan.csv"
    assert convert(FIGURE16, sheet, "--to", "sheet").stderr == ""
    assert convert(sheet, "-").stdout == convert(FIGURE16, "-").stdout
    done = convert(FIGURE16, tmp_path / "plan.xlsx", "--to", "sheet")
    assert done.exit_code == 1 and "written as CSV" in done.stderr


def test_standard_output_is_utf8_in_any_locale():
    model = "Maximize\n \u9244 + \u00e9\nSubject To\nEnd\n".encode()
    done = CliRunner(charset="ascii").invoke(main, ["convert", "-", "-", "--to", "mps"], model)
    assert parse(done.stdout_bytes.decode()).column_names == ("\u9244", "\u00e9")


def test_rounding_must_be_asked_for():
    refused = convert("-", "-", text=THIRD)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "--round" in refused.stderr
    rounded = convert("-", "-", "--round", text=THIRD)
    assert rounded.exit_code == 0 and "warning" in rounded.stderr
    assert parse(rounded.stdout).cost[0] == pytest.approx(1 / 3, abs=1e-8)


def test_minimize():
    assert "--minimize" in convert(FIGURE16, "-", "--to", "mps").stderr
    done = convert(FIGURE16, "-", "--to", "mps", "--minimize")
    assert "OBJSENSE" not in done.stdout
    assert optimum(parse(done.stdout)) == pytest.approx(-optimum(read(FIGURE16)))
    assert convert(FIGURE16, "-", "--minimize").exit_code == 2


def test_missing_files(tmp_path):
    for source, target in ((tmp_path / "none", "-"), (FIGURE16, tmp_path / "none/a.lp")):
        done = convert(source, target)
        assert done.exit_code == 1 and "none" in done.stderr


@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
def test_the_reports_program_solves_a_written_deck(shared, tmp_path):
    program = tmp_path / "lpcore"
    flags = "-std=legacy", "-w", "-fdefault-real-8"
    run("gfortran", *flags, shared / "report/lpcore.f", "-o", program)
    for seed in range(20):
        problem = random_problem(seed, maximize=True)
        cards = convert("-", "-", text=written(problem, "lp")[0]).stdout
        page = subprocess.run([program], input=cards, capture_output=True, text=True).stdout
        assert float(page.splitlines()[1][13:]) == pytest.approx(optimum(problem), abs=1e-3)


def test_no_deck_replaces_a_workbook_by_default(tmp_path):
    (workbook := tmp_path / "plan.xlsx").write_bytes(b"PK")
    done = convert(FIGURE16, workbook)
    assert (done.exit_code, workbook.read_bytes()) == (2, b"PK")
    assert "--to sheet" in done.stderr
