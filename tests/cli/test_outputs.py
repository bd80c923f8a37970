"""Several inputs, folders, -o, --output-dir and --resume."""

import os

import pytest

from tests.cli.support import BROKEN, FIGURE16, FIGURE17, INFEASIBLE, files, records, run, tiny

LAYOUTS = ["--json", "--layout=fortran", "--layout=report", "--layout=table", "--layout=csv"]


def printed(value, *flags):
    return run("solve", *flags, cards=tiny(value)).stdout


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_the_report_layout_says_whose_printout_is_whose(tmp_path):
    a, b = files(tmp_path, a=tiny(1), b=tiny(2, "SECOND PLAN"))
    expected = f"==> {a} <==\n{printed(1)}\n==> {b} (SECOND PLAN) <==\n{printed(2)}"
    assert run("solve", a, b).stdout == run("solve", tmp_path).stdout == expected


def test_the_fortran_layout_and_one_stream_are_bare(tmp_path):
    fortran = "--layout", "fortran"
    paths = files(tmp_path, a=tiny(1), b=tiny(2))
    assert run("solve", *fortran, *paths).stdout == printed(1, *fortran) + printed(2, *fortran)
    assert run("solve", cards=FIGURE16 * 2).stdout == FIGURE17 * 2


def test_a_missing_file_is_refused_in_its_turn(tmp_path):
    a, c = files(tmp_path, a=tiny(1), c=tiny(3))
    done = run("solve", "--json", a, tmp_path / "b.dat", c)
    assert [line.get("objective") for line in records(done.stdout)] == [1, None, 3]
    assert done.exit_code == 1 and "b.dat" in done.stderr


def test_a_folder_gives_its_decks_but_not_printouts_hidden_files_or_folders(tmp_path):
    files(tmp_path, b=tiny(2), **{".hidden": tiny(9)})
    files(tmp_path / "inner", z=tiny(9))
    (tmp_path / "a.txt").write_text(tiny(1))
    (tmp_path / "b.txt").write_text(printed(2))
    (tmp_path / "b.json").write_text(printed(2, "--json"))
    (tmp_path / "README").write_text("Plans for May\n")
    (tmp_path / "notes.md").write_text("# Notes\n")
    done = run("solve", "--json", tmp_path)
    assert [line["objective"] for line in records(done.stdout)] == [1, 2]
    assert done.exit_code == 0 and "inner" in done.stderr


def test_an_empty_folder_is_refused(tmp_path):
    done = run("solve", tmp_path)
    assert (done.exit_code, done.stderr) == (1, f"error: {tmp_path}: holds no input files\n")


@pytest.mark.parametrize(
    ("cards", "flags"),
    [(BROKEN, ""), (BROKEN, "--json"), (tiny(1) + BROKEN, ""), (FIGURE16, "--max-iterations 1")],
    ids=["refused", "json", "partly", "stopped"],
)
def test_a_failed_run_leaves_an_existing_file_alone(tmp_path, cards, flags):
    out = tmp_path / "out.txt"
    out.write_text("old")
    done = run("solve", "-o", out, *flags.split(), cards=cards)
    assert done.exit_code and "left as it was" in done.stderr
    assert contents(tmp_path) == {"out.txt": "old"}


def test_a_failed_run_creates_a_file_only_if_something_was_solved(tmp_path):
    run("solve", "-o", tmp_path / "none.txt", cards=BROKEN)
    run("solve", "-o", tmp_path / "some.txt", cards=tiny(1) + BROKEN)
    assert contents(tmp_path) == {"some.txt": printed(1)}


@pytest.mark.parametrize("flag", ["-o", "--write-basis"])
@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_overwritten(tmp_path, flag, link):
    (path,) = files(tmp_path, a=FIGURE16)
    target = tmp_path / "alias" if link else path
    if link:
        link(path, target)
    assert run("solve", flag, target, path).exit_code == 2
    assert path.read_text() == FIGURE16


def test_an_unwritable_output_is_an_error_that_names_it(tmp_path):
    out = tmp_path / "missing" / "out.txt"
    done = run("solve", "-o", out, cards=FIGURE16)
    assert done.exit_code == 1
    assert done.stderr == f"error: cannot write {out}: No such file or directory\n"


@pytest.mark.parametrize("jobs", [1, 2])
def test_output_dir_gives_a_name_only_to_a_whole_success(tmp_path, jobs):
    files(tmp_path / "in", a=tiny(1), bad=BROKEN, part=tiny(2) + BROKEN, two=tiny(3) + tiny(4))
    done = run("solve", "--jobs", jobs, "--output-dir", tmp_path / "out", tmp_path / "in")
    assert (done.exit_code, done.stdout) == (1, "")
    assert contents(tmp_path / "out") == {
        "a.txt": printed(1),
        "part.txt.partial": printed(2),
        "two.txt": printed(3) + printed(4),
    }


def test_output_dir_names_json_and_standard_input(tmp_path):
    run("solve", "--json", "--output-dir", tmp_path, cards=tiny(5))
    assert records((tmp_path / "stdin.json").read_text())[0]["objective"] == 5


def test_resume_redoes_what_is_missing_failed_or_changed(tmp_path):
    out = tmp_path / "out"
    paths = files(tmp_path, done=tiny(1), lost=tiny(2), part=tiny(3) + BROKEN, stale=tiny(4))
    run("solve", "--output-dir", out, *paths)
    (out / "done.txt").write_text(printed(9))
    (out / "lost.txt").unlink()
    files(tmp_path, part=tiny(3), stale=tiny(5))
    os.utime(out / "stale.txt", (0, 0))
    assert run("solve", "--output-dir", out, "--resume", *paths).exit_code == 0
    assert contents(out) == {
        "done.txt": printed(9),
        "lost.txt": printed(2),
        "part.txt": printed(3),
        "stale.txt": printed(5),
        "stale.txt.~1~": printed(4),
    }


@pytest.mark.parametrize("layout", LAYOUTS)
def test_resume_does_not_forget_a_missing_optimum(tmp_path, layout):
    flags = ["--output-dir", tmp_path / "out", "--resume", "--require-optimal", layout]
    paths = files(tmp_path, a=INFEASIBLE)
    assert [run("solve", *flags, *paths).exit_code for _ in range(2)] == [4, 4]


def test_printouts_may_go_beside_their_decks_again_and_again(tmp_path):
    (tmp_path / "a.txt").write_text(tiny(1))
    for _ in range(2):
        assert run("solve", "--output-dir", tmp_path, tmp_path).exit_code == 0
        assert contents(tmp_path) == {"a.txt": tiny(1), "a.txt.txt": printed(1)}


@pytest.mark.parametrize("flag", ["-o", "--write-basis"])
def test_a_deck_that_stands_where_the_output_s_name_was_forgotten_is_kept(tmp_path, flag):
    a, b = files(tmp_path, a=tiny(1), b=tiny(2))
    done = run("solve", flag, a, b)
    assert done.exit_code == 2 and "holds a problem" in done.stderr
    assert a.read_text() == tiny(1)


def test_output_dir_spares_a_deck_that_has_a_printout_s_name(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "a.txt").write_text(tiny(9))
    assert run("solve", "--output-dir", out, *files(tmp_path, a=tiny(1))).exit_code == 0
    assert contents(out) == {"a.txt": tiny(9), "a.dat.txt": printed(1)}


def test_an_unwritable_basis_is_found_before_the_solve(tmp_path):
    done = run("solve", "--write-basis", tmp_path / "missing" / "a.bas", cards=FIGURE16)
    assert (done.exit_code, done.stdout) == (1, "")


def test_a_folder_s_bases_and_long_listings_are_no_inputs(tmp_path):
    (path,) = files(tmp_path, a=tiny(1))
    run("solve", "--write-basis", tmp_path / "a.bas", path)
    (tmp_path / "a.lst").write_text("      CONTINUE\n" * 1000 + printed(1))
    done = run("solve", "--json", tmp_path)
    assert (done.exit_code, len(records(done.stdout))) == (0, 1)


def test_a_printout_given_as_a_deck_is_called_one(tmp_path):
    (tmp_path / "a.txt").write_text(FIGURE17)
    done = run("solve", tmp_path / "a.txt")
    assert done.exit_code == 1 and "looks like a printout" in done.stderr


def test_resume_says_how_much_it_skipped(tmp_path):
    command = "solve", "--output-dir", tmp_path, "--resume", *files(tmp_path, a=tiny(1), b=tiny(2))
    assert run(*command).stderr == ""
    assert run(*command).stderr == "note: --resume skipped 2 inputs, done earlier\n"


def test_output_dir_keeps_what_said_something_else_under_the_next_number(tmp_path):
    (path,), out = files(tmp_path, a=tiny(1)), tmp_path / "out"
    out.mkdir()
    earlier = {"a.txt.~7~": "older", "a.txt.partial": "also notes"}
    for name, text in {"a.txt": "notes", **earlier}.items():
        (out / name).write_text(text)
    assert f"kept as {out / 'a.txt.~8~'}" in run("solve", "--output-dir", out, path).stderr
    files(tmp_path, a=tiny(2) + BROKEN)
    run("solve", "--output-dir", out, path)
    assert contents(out) == {
        "a.txt": printed(1),
        "a.txt.~7~": "older",
        "a.txt.~8~": "notes",
        "a.txt.partial": printed(2),
        "a.txt.partial.~1~": "also notes",
    }


@pytest.mark.parametrize("layout", LAYOUTS)
def test_beside_the_decks_a_rerun_adds_no_file_and_a_change_one(tmp_path, layout):
    def rerun(**decks):
        files(tmp_path, **decks)
        assert (
            run("solve", layout, "--sensitivity", "--output-dir", tmp_path, tmp_path).exit_code == 0
        )
        return len(contents(tmp_path))

    first = rerun(a=tiny(1, "生産"), b=INFEASIBLE + tiny(3))
    assert [first, rerun(), rerun(a=tiny(2, "生産")), rerun()] == [4, 4, 5, 5]


def test_a_name_that_looks_like_a_measured_time_still_counts(tmp_path):
    for title in ('PLAN, "seconds": 1', 'PLAN, "seconds": 2'):
        run("solve", "--json", "--output-dir", tmp_path, cards=tiny(1, title))
    assert sorted(contents(tmp_path)) == ["stdin.json", "stdin.json.~1~"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_recursive_mirrors_the_tree_even_into_itself(tmp_path, jobs):
    files(tmp_path, a=tiny(1))
    files(tmp_path / "may/week", a=tiny(2))
    (tmp_path / "may/loop").symlink_to(tmp_path)
    out = tmp_path / "out"
    for _ in range(2):
        done = run("solve", "-j", jobs, "--recursive", "--output-dir", out, tmp_path)
        assert (done.exit_code, done.stderr) == (0, "")
        written = {str(path.relative_to(out)): path.read_text() for path in out.rglob("*.*")}
        assert written == {"a.txt": printed(1), "may/week/a.txt": printed(2)}


def test_a_folder_of_folders_is_told_of_recursive(tmp_path):
    files(tmp_path / "may", a=tiny(1))
    assert "--recursive" in run("solve", tmp_path).stderr


@pytest.mark.parametrize(
    ("name", "flags", "advice"),
    [("r.CSV", "", "--layout csv"), ("r.json", "--layout=csv", "--json"), ("r.json", "--json", "")],
)
def test_a_suffix_that_promises_another_layout_gets_a_note(tmp_path, name, flags, advice):
    said = run("solve", "-o", tmp_path / name, *flags.split(), cards=tiny(1)).stderr
    assert advice in said and bool(said) == bool(advice)


def test_resume_warns_that_it_does_not_see_set(tmp_path):
    command = "solve", "--output-dir", tmp_path, "--resume", *files(tmp_path, a=tiny(1))
    assert run(*command, "--set", "rhs:R1=2").stderr == ""
    assert "warning: --resume keeps" in run(*command, "--set", "rhs:R1=3").stderr
    assert (tmp_path / "a.txt").read_text() == printed(2)
