from tests.cli.support import DECKS, FIGURE16, deck, run, tiny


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
