import gzip
import os
from pathlib import Path

import pytest

from lpdeck.audit.file_kinds import INPUT, JOB, kind_of
from tests.cli.support import DECKS, FIGURE16, FIGURE17, linux_only, records, run

MAIN = """\
      DIMENSION C(9)
      DATA C/1.,2.,3.,
     1  4., 5.,
     2  6., 7.,
     3  8., 9./
      C(1)=C(2)
     1+C(3)
     2 +C(4)
     3 -2.*C(5)
      IOPT=1
      WRITE(6,10) C(1)
   10 FORMAT(1H ,'OPTIMAL VAL=',F10.4)
      END
"""
JCL = "//LPJOB   JOB (1234),CLASS=A\n//GO.SYSIN DD *\n"
OTHERS = {
    "plan.f": MAIN,
    "MAIN": MAIN,
    "main.c": "double c[] = {\n  1, 2,\n  3, 4,\n  5, 6,\n};\n",
    "tools.py": "",
    "nightly": "#!/bin/sh\nexit\n",
    "RUNJOB": JCL,
    "Makefile": "all:\n\tf77 plan.f\n",
    "READ.ME": "For example:\n" + FIGURE16,
    "plan.o": "\0\1\2",
    "a.out": "\x7fELF\2\1\1\0",
}
FORMS = sorted(Path(__file__).parents[1].glob("formats/deck/*/*.dat"))


@pytest.fixture
def archive(tmp_path):
    for name, text in {"plan.dat": FIGURE16, "plan.lst": MAIN + FIGURE16 + FIGURE17}.items():
        (tmp_path / name).write_text(text)
    for name, text in (OTHERS | {"lpdeck.toml": ""}).items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_what_is_no_input_is_passed_over_and_counted(archive):
    done = run("solve", archive)
    counts = "passed over 11 files: 1 document, 1 printout, 9 program files"
    assert (done.exit_code, done.stderr) == (0, f"note: {archive}: {counts}\n")
    done = run("compare", archive, archive)
    assert (done.exit_code, done.stdout) == (0, f"{archive / 'plan.dat'}: agrees\n")
    assert done.stderr.startswith("note: passed over 10 files: 1 document, 9 program files\n")


def test_settings_and_the_run_s_own_results_cause_no_note(tmp_path):
    (tmp_path / "plan.dat").write_text(FIGURE16)
    (tmp_path / "lpdeck.toml").touch()
    for _ in range(2):
        assert run("solve", "--output-dir", tmp_path, tmp_path).stderr == ""
    done = run("solve", tmp_path / "lpdeck.toml", tmp_path / "plan.dat")
    assert (done.stdout, done.stderr) == (FIGURE17, "")
    assert "holds settings" in run("solve", tmp_path / "lpdeck.toml").stderr


@linux_only
def test_a_fifo_is_neither_read_nor_written(archive):
    for name in ("queue.dat", "plan.txt"):
        os.mkfifo(archive / name)
    assert run("compare", archive, archive).exit_code == 0
    assert "2 pipes or devices" in run("solve", "--output-dir", archive, archive).stderr
    assert (archive / "plan.dat.txt").read_text() == FIGURE17


@pytest.mark.parametrize(
    ("name", "above", "below"),
    [("plan.c", "", ""), ("job", JCL, "/*\n"), ("job.f", MAIN, ""), ("job.txt", "", FIGURE17)],
)
def test_cards_are_never_passed_over(tmp_path, name, above, below):
    decks = [path.read_bytes() for path in FORMS]
    decks = [cards for cards in decks if cards.isascii() and cards.count(b"\n") > 2]
    assert len(decks) > 40
    for cards in decks:
        (tmp_path / name).write_bytes(above.encode() + cards + b"\n" + below.encode())
        assert kind_of(str(tmp_path / name)) in (INPUT, JOB), cards


@pytest.mark.parametrize("model", ["bakery.csv", "farm.mps", "workshop.lp"])
def test_nor_is_a_model_with_a_printout_below_it(tmp_path, model):
    text = (DECKS / model).read_text() + FIGURE17
    (tmp_path / "a.gz").write_bytes(gzip.compress(text.encode()))
    assert kind_of(str(tmp_path / "a.gz")) == JOB


def test_a_title_does_not_make_a_result(tmp_path):
    sheet = "The optimum against the budget\n" + (DECKS / "bakery.csv").read_text()
    (tmp_path / "a.csv").write_text(sheet)
    (tmp_path / "b.txt").write_text("STEP 1 (DRAFT)\n" + FIGURE16)
    assert [line["iopt"] for line in records(run("solve", "--json", tmp_path).stdout)] == [1, 1]


@pytest.mark.parametrize("name", ["job.crd", "job.dat"])
def test_a_deck_with_its_printout_appended_is_audited(tmp_path, name):
    (tmp_path / name).write_text(FIGURE16 + FIGURE17)
    done = run("compare", tmp_path, tmp_path)
    assert (done.exit_code, done.stdout) == (0, f"{tmp_path / name}: agrees\n")


def test_a_job_is_solved_even_beside_notes_of_its_name(tmp_path):
    (tmp_path / "job.crd").write_text(FIGURE16 + FIGURE17)
    (tmp_path / "job.txt").write_text("Found in box 12.\n")
    done = run("solve", tmp_path)
    assert FIGURE17 in done.stdout and "holds a printout as well" in done.stderr


@pytest.mark.parametrize("eps", ["    0.0001    SECOND TRY", "       0.1", ""])
def test_a_deck_below_a_printout_is_not_dropped(tmp_path, eps):
    second = FIGURE16.replace("    0.0001", eps, 1)
    (job := tmp_path / "job").write_text(FIGURE17 + second)
    assert kind_of(str(job)) == JOB
    job.write_text(FIGURE16 + FIGURE17 + second)
    assert run("compare", job, job).exit_code == 1


def test_a_deck_s_second_printout_is_named(tmp_path):
    for name, text in {"a.dat": FIGURE16, "a.dat.txt": FIGURE17, "a.lst": FIGURE17}.items():
        (tmp_path / name).write_text(text)
    said = run("compare", tmp_path, tmp_path).stderr
    assert f"a.lst: is not compared, as {tmp_path / 'a.dat'} has another printout" in said
