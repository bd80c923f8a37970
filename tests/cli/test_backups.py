"""Every flag that writes a file keeps what is not a result of ours, and --resume distrusts it."""

import gzip
import json
import os

import pytest

from tests.cli.support import (
    BROKEN,
    DECKS,
    FIGURE16,
    FIGURE17,
    INFEASIBLE,
    UNBOUNDED,
    files,
    linux_only,
    run,
    tiny,
)

DECK = DECKS / "figure16.dat"
SWEEP = "sweep", DECKS / "workshop.lp", "rhs:welding", "--from", 0, "--to", 400
STACK = FIGURE16 + INFEASIBLE + UNBOUNDED + tiny(750000, '生産, "A"')
LAYOUTS = ["--layout=report", "--layout=fortran", "--layout=table", "--layout=csv", "--json"]
FOREIGN = {
    "typo": BROKEN.encode(),
    "notes": b"Found in box 12.\n",
    "notes below": (FIGURE17 + "Checked by Toda.\n").encode(),
    "banner": ("1JOB 4711\n" + FIGURE17).encode(),
    "more numbers": (FIGURE17 + "    1.5000    2.0000\n").encode(),
    "deck above": (BROKEN + FIGURE17).encode(),
    "deck below": (FIGURE17 + FIGURE16).encode(),
    "carriage control": b" IOPT=    2\n0  INFEASIBLE SOLUTION\n",
    "another optimum's FORMAT": FIGURE17.replace("-300.0000", "  -300.00").encode(),
    "another values' FORMAT": FIGURE17.replace("100.0000", "  100.00").encode(),
    "compressed": gzip.compress(FIGURE17.encode()),
}


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("content", FOREIGN.values(), ids=FOREIGN)
def test_output_keeps_what_is_not_wholly_ours(tmp_path, content):
    (tmp_path / "out").write_bytes(content)
    done = run("solve", "-o", tmp_path / "out", DECK)
    assert held(tmp_path) == {"out": FIGURE17.encode(), "out.~1~": content}
    assert done.exit_code == 0 and "kept as" in done.stderr


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (("solve", DECK, "--write-basis"), "a.bas"),
        (("solve", DECK, "--write-basis"), "a.bas.gz"),
        (("convert", DECK), "a.mps.xz"),
        ((*SWEEP, "-o"), "a.txt"),
        ((*SWEEP, "--json", "-o"), "a.json"),
        ((*SWEEP, "--layout=csv", "-o"), "a.csv"),
    ],
)
def test_every_flag_keeps_a_stranger_once(tmp_path, command, name):
    (tmp_path / name).write_text(BROKEN)
    said = [run(*command, tmp_path / name).stderr for _ in range(2)]
    assert ["kept as" in text for text in said] == [True, False]
    assert len(held(tmp_path)) == 2 and held(tmp_path)[f"{name}.~1~"] == BROKEN.encode()


def test_a_plot_of_ours_is_told_from_another_figure(tmp_path):
    pytest.importorskip("matplotlib.figure").Figure().savefig(plot := tmp_path / "a.svg")
    theirs = plot.read_bytes()
    for end in (1, 2):
        run("sweep", "-", "rhs:R1", "--from=0", "--to", end, "--plot", plot, cards=tiny(1))
    assert held(tmp_path) == {"a.svg": plot.read_bytes(), "a.svg.~1~": theirs}


def test_another_basis_or_sweep_of_ours_is_replaced(tmp_path):
    for model in (DECK, DECKS / "farm.mps"):
        run("solve", model, "--write-basis", tmp_path / "a.bas.gz")
    for flags in ("--json", "--layout=csv", "--layout=table", "--json"):
        run(*SWEEP, flags, "-o", tmp_path / "a")
    assert sorted(held(tmp_path)) == ["a", "a.bas.gz"]


def test_a_file_that_was_not_replaced_gets_no_backup(tmp_path):
    (tmp_path / "a").write_text("notes")
    run("solve", "--write-basis", tmp_path / "a", cards=INFEASIBLE)
    run("convert", "-", tmp_path / "a", cards=tiny(1) * 2 + BROKEN)
    assert held(tmp_path) == {"a": b"notes"}


@pytest.mark.parametrize(
    "flags", [*LAYOUTS, "--solution-format=(1H0,3E15.7)", "--solution-format=('X=',F9.2,'t')"]
)
def test_our_results_are_replaced_without_a_word(tmp_path, flags):
    inputs, out = files(tmp_path / "in", a=STACK, b=tiny(1)), tmp_path / "out"
    out.touch()
    for more in ("--sensitivity --explain --trace", "--exact", "--max-iterations=99"):
        assert "kept as" not in run("solve", flags, *more.split(), "-o", out, *inputs).stderr
    out.unlink()
    run("solve", flags, "--max-iterations=0", "-o", out, *inputs, tmp_path / "missing")
    run("solve", flags, "-o", out, inputs[1])
    assert sorted(os.listdir(tmp_path)) == ["in", "out"]


def test_results_in_the_formats_of_lpdeck_toml_are_ours(tmp_path):
    for name in "ab":
        files(tmp_path / "in" / name, a=tiny(1))
        (tmp_path / "in" / name / "lpdeck.toml").write_text(f"solution-format=\"('{name}',F9.2)\"")
    for cost in (2, 3):
        done = run("solve", "-r", f"--set=cost:X1={cost}", "-o", tmp_path / "out", tmp_path / "in")
        assert (done.exit_code, done.stderr) == (0, "")


def test_resume_solves_again_after_lpdeck_toml_is_edited(tmp_path):
    (path,), settings = files(tmp_path, a=tiny(7)), tmp_path / "lpdeck.toml"
    settings.write_text("solution-format = \"('X=',F9.2)\"\n")
    command = "solve", "--resume", "--output-dir", tmp_path, path
    run(*command)
    assert "skipped 1" in run(*command).stderr
    settings.write_text(settings.read_text() + 'sense = "min"\n')
    os.utime(settings, (later := (tmp_path / "a.txt").stat().st_mtime + 1, later))
    run(*command)
    assert (tmp_path / "a.txt").read_text().endswith("X=     0.00\n")


@linux_only
def test_a_link_s_target_is_kept_and_a_device_is_only_written(tmp_path):
    (tmp_path / "notes").write_text("notes")
    (tmp_path / "link").symlink_to("notes")
    (tmp_path / "null").symlink_to(os.devnull)
    for name in ("link", "null"):
        assert run("solve", "-o", tmp_path / name, DECK).exit_code == 0
    page = FIGURE17.encode()
    assert held(tmp_path) == {"notes": page, "link": page, "link.~1~": b"notes", "null": b""}


def test_an_earlier_release_s_result_that_says_the_same_gets_no_backup(tmp_path):
    record = json.loads(run("solve", "--json", DECK).stdout)
    del record["column_names"], record["proof"]
    record |= {"objective": -300.00000000000006, "iterations": 99}
    (tmp_path / "figure16.json").write_text(json.dumps(record) + "\n")
    table = run("solve", "--layout=table", DECK).stdout
    (tmp_path / "figure16.txt").write_text(table.replace("checked against the data", "rounding"))
    for flag in ("--json", "--layout=table"):
        assert run("solve", flag, "--output-dir", tmp_path, DECK).stderr == ""
    assert len(held(tmp_path)) == 2


def test_only_a_partial_file_of_ours_is_removed(tmp_path):
    (tmp_path / "figure16.txt.partial").write_text(FIGURE16 + FIGURE17)
    run("solve", "--output-dir", tmp_path, DECK)
    assert len(held(tmp_path)) == 2


@pytest.mark.parametrize("layout", LAYOUTS)
def test_resume_trusts_only_a_whole_result_in_its_layout(tmp_path, layout):
    (path,), out = files(tmp_path, a=INFEASIBLE + FIGURE16), tmp_path / "out"
    command = "solve", layout, "--resume", "--output-dir", out, path
    run(*command)
    (result,) = out.iterdir()
    whole = result.read_text()
    assert "skipped 1" in run(*command).stderr
    other = LAYOUTS[LAYOUTS.index(layout) - 1]
    for text in (
        "",
        "notes\n",
        whole[:-3],
        whole[: whole.rindex("\n", 0, -1) + 1],
        run("solve", layout, cards=INFEASIBLE).stdout,
        run("solve", layout, cards=INFEASIBLE + tiny(1)).stdout,
        run("solve", other, path).stdout,
    ):
        result.write_text(text)
        said = run(*command).stderr
        assert "skipped" not in said and ("kept as" in said) == bool(text)
        assert result.read_text().count("\n") == whole.count("\n")
