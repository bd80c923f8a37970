from tests.cli.support import BROKEN, DECKS, FIGURE16, deck, files, records, run, tiny


def test_a_good_deck_gives_its_size_and_ranges():
    done = run("check", cards=deck([3, -50], [[1, 0], [0, 0.25], [30, 2]], [4, 0, 18], upper=9))
    assert (done.exit_code, done.stderr) == (0, "")
    assert [" ".join(line.split()) for line in done.stdout.splitlines()] == [
        "<stdin>",
        "sense maximise",
        "rows 3 (3 <=)",
        "variables 2 (2 bounded)",
        "nonzeros 4 (66.7%)",
        "matrix 0.25 to 30",
        "costs 3 to 50",
        "right-hand sides 4 to 18",
        "bounds 9",
        "EPS 0.0001",
    ]


def test_every_fault_is_listed_and_other_inputs_are_still_checked():
    cards = FIGURE16.splitlines()
    cards[2] = "         5" + cards[2][10:]
    cards[15] = "    1" + cards[15][5:]
    done = run("check", "-", DECKS / "farm.mps", cards="\n".join(cards))
    assert done.exit_code == 1
    assert "card 3" in done.stderr and "card 16" in done.stderr
    assert "farm.mps" in done.stdout and "IOPT" not in done.stdout


def test_reading_flags_reach_the_reader():
    cards = tiny(5).removesuffix("      1.00\n") + "    2\n"
    done = run(
        "check", "--matrix-format", "(14F5.0)", "--encoding", "utf-16", cards=cards.encode("utf-16")
    )
    assert "matrix            2\n" in done.stdout


def test_json_places_each_message_and_gives_the_summary(tmp_path):
    ignored = tiny(5).replace("       0.0\n", "       9.0\n")  # a bound on IXTYPE 2
    both = ignored.replace("5.0000", "5.0O00")
    (path,) = files(tmp_path / "a, card 9: b", a=ignored + BROKEN + both)
    done = run("check", "--json", "--recursive", tmp_path)
    good, bad, worse = records(done.stdout)
    assert done.exit_code == 1 and bad["summary"] is None
    assert (good["summary"]["rows"], good["summary"]["right_hand_sides"]) == (1, [5, 5])
    messages = good["messages"] + bad["messages"] + worse["messages"]
    assert [(m["level"], m["card"], m["columns"]) for m in messages] == [
        ("warning", 2, [31, 40]),
        ("error", 7, [6, 20]),
        ("error", 11, [6, 20]),
        ("warning", 10, [31, 40]),
    ]
    assert all(m["file"] == str(path) and f": {m['text']}\n" in done.stderr for m in messages)


def test_json_places_lines_cells_and_whole_files(tmp_path):
    mps, sheet = tmp_path / "a.mps", tmp_path / "b.csv"
    mps.write_text("NAME\nROWS\n N OBJ\nCOLUMNS\n X NONE 1\nENDATA\n")
    sheet.write_text(",x,y,,\nmaximize,1,2,,\nwood,1,two,<=,4\n")
    lines = records(run("check", "--json", mps, sheet, tmp_path / "missing").stdout)
    places = [[line["messages"][0][key] for key in ("unit", "card", "cell")] for line in lines]
    assert places == [["line", 5, None], ["cell", 3, "C3"], [None, None, None]]


def test_a_folder_ends_with_a_tally_of_its_files(tmp_path):
    ignored = tiny(5).replace("       0.0\n", "       9.0\n")
    paths = files(tmp_path, a=tiny(1), b=tiny(2) * 2, c=ignored + tiny(3), d=ignored + BROKEN * 2)
    done = run("check", tmp_path)
    assert done.stderr.endswith("\n4 files checked: 2 clean, 1 with warnings, 1 with errors\n")
    assert done.exit_code == 1 and run("check", paths[0]).stderr == ""
