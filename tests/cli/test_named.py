"""Answers by name: the table, CSV and JSON, however the command is run."""

import csv
import io
import re

import pytest

from tests.cli.support import BROKEN, INFEASIBLE, UNBOUNDED, deck, files, records, run, tiny

MIX = """\
Minimize
 2 oats + 3 rye
Subject To
 weight: oats + rye >= 4
 fibre: 3 rye >= 1
Bounds
 oats <= 10
End
"""
HEADER = "problem,status,kind,name,value,marginal,lower,upper"


def named(column, row="R", title="T"):
    return f"NAME {title}\nROWS\n N C\n G {row}\nCOLUMNS\n {column} C 2 {row} 1\nENDATA\n"


def lines_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_the_table():
    assert re.sub("PROOF.*\n", "", run("solve", "--layout=table", cards=MIX).stdout) == (
        "PROBLEM    <stdin>\n"
        "STATUS     optimal\n"
        "OBJECTIVE  8.333333333 (minimum)\n"
        "\n"
        "VARIABLE  STATUS       VALUE  REDUCED COST  COST\n"
        "oats      basic    3.6666667             0     2\n"
        "rye       basic   0.33333333             0     3\n"
        "\n"
        "ROW     STATUS   ACTIVITY  SLACK        DUAL   RHS\n"
        "weight  binding         4      0           2  >= 4\n"
        "fibre   binding         1      0  0.33333333  >= 1\n"
    )


def test_the_table_with_sensitivity_is_the_report_s_once():
    report = run("solve", "--sensitivity", cards=MIX).stdout
    table = run("solve", "--sensitivity", "--layout=table", cards=MIX).stdout
    assert table.partition("\n\n")[2] == report.partition("\n\n")[2]


def test_the_table_gives_the_reason_for_no_optimum():
    table = "solve", "--layout=table"
    text = run(*table, "--explain", cards=INFEASIBLE + UNBOUNDED).stdout
    assert re.search(r"(?s)STATUS +infeasible\n.*CONFLICT.*\n\nPROBLEM.*unbounded\n.*RAY", text)
    assert re.search(
        "STATUS +stopped\nREASON ", run(*table, "--max-iterations=0", cards=MIX).stdout
    )


def test_csv_holds_what_json_holds():
    (record,) = records(run("solve", "--json", "--sensitivity", cards=MIX).stdout)
    text = run("solve", "--layout=csv", "--sensitivity", cards=MIX).stdout
    assert text.startswith(f"{HEADER},range_from,range_to\n<stdin>,optimal,objective,,8.33333333")
    objective, *lines = lines_of(text)

    def numbers(key):
        return [float(line[key]) if line[key] else None for line in lines]

    assert float(objective["value"]) == record["objective"] and None not in objective.values()
    assert [line["kind"] for line in lines] == ["variable"] * 2 + ["row"] * 2
    names = ["oats", "rye", "weight", "fibre"]
    assert [line["name"] for line in lines] == record["column_names"] + record["row_names"] == names
    assert numbers("value") == record["x"] + record["row_activity"]
    assert numbers("marginal") == record["reduced_costs"] + record["duals"]
    assert (numbers("lower"), numbers("upper")) == ([0, 0, 4, 1], [10, None, None, None])
    ends = zip(numbers("range_from"), numbers("range_to"), strict=True)
    assert list(map(list, ends)) == record["cost_ranges"] + record["rhs_ranges"]


def test_a_deck_s_names_are_numbered():
    (record,) = records(run("solve", "--json", cards=deck([1, 2], [[1, 1]], [3])).stdout)
    assert (record["column_names"], record["row_names"]) == (["X1", "X2"], ["R1"])


def test_csv_has_one_header_a_line_for_each_failure_and_nothing_else(tmp_path):
    files(tmp_path, a=BROKEN, b=INFEASIBLE + UNBOUNDED, c=tiny(2))
    done = run("solve", "--layout=csv", "--explain", "--trace", tmp_path)
    assert [(line["status"], line["kind"], line["value"]) for line in lines_of(done.stdout)] == [
        ("refused", "objective", ""),
        ("infeasible", "objective", ""),
        ("unbounded", "objective", ""),
        *(("optimal", kind, "2") for kind in ("objective", "variable", "row")),
    ]
    assert all(word in done.stderr for word in ("STEP 1", "CONFLICT", "RAY"))


def test_no_name_becomes_a_formula_or_splits_a_line():
    text = run("solve", "--layout=csv", cards=named("=1+1", '@a,"b";c', "-T")).stdout
    assert [(line["problem"], line["name"]) for line in lines_of(text)] == [
        ("'-T", ""),
        ("'-T", "'=1+1"),
        ("'-T", '\'@a,"b";c'),
    ]


@pytest.mark.parametrize("layout", ["--layout=table", "--layout=csv", "--json"])
def test_no_name_reaches_the_terminal_as_a_command(tmp_path, layout):
    text = run("solve", layout, *files(tmp_path, **{"a\x1b[2J\udcff": tiny(1)})).stdout
    assert text.isascii() and "\x1b" not in text and "[2J" in text


def test_a_csv_file_is_marked_as_utf8_only_where_that_matters(tmp_path):
    paths = files(tmp_path, a=named("x"), b=named("小麦"))
    run("solve", "--layout=csv", "-o", tmp_path / "all.csv", *paths)
    run("solve", "--layout=csv", "--output-dir", tmp_path, *paths)
    for name, mark, inputs in (
        ("a", "", paths[:1]),
        ("b", "\ufeff", paths[1:]),
        ("all", "\ufeff", paths),
    ):
        printed = run("solve", "--layout=csv", *inputs).stdout
        assert (tmp_path / f"{name}.csv").read_text("utf-8") == mark + printed


@pytest.mark.parametrize("flags", ["--layout=table", "--layout=csv", "--solution-format=(E12.4)"])
def test_workers_print_the_same(tmp_path, flags):
    stack = "".join(tiny(k, f"PLAN {k}") for k in range(1, 300))
    command = "solve", flags, "--set", "cost:X1=2", *files(tmp_path, a=stack, b=BROKEN, c=MIX)
    alone, spread = run(*command), run(*command, "--jobs", 2)
    assert (alone.stdout, alone.stderr) == (spread.stdout, spread.stderr)
    assert "598" in alone.stdout


def test_set_changes_each_problem_and_refuses_one_without_the_name():
    changes = "--set", "rhs:R2=5", "--set", "cost:X1=3"
    done = run("solve", "--json", *changes, cards=tiny(1) + deck([1], [[1], [1]], [9, 2]))
    refused, solved = records(done.stdout)
    assert (done.exit_code, solved["objective"]) == (1, 15) and "R2" in refused["error"]


def test_json_does_not_silently_replace_a_named_layout():
    assert run("solve", "--json", "--layout=csv", cards=MIX).exit_code == 2
