"""One long stack prints the same results and notes with any --jobs, however it is damaged."""

import random
import re

import pytest

from lpdeck.cli import console
from lpdeck.memory.native import COMPILED
from tests.batch.support import decks, forks, freed, outcome, stack
from tests.cli.support import BROKEN, INFEASIBLE, files, tiny

pytestmark = forks


def same_outcome(path, content, *flags):
    """The output of one process, after checking that two give the same."""
    path.write_bytes(content)
    one, two = (outcome("-j", jobs, *flags, path) for jobs in (1, 2))
    untimed = [(code, re.sub(r'"seconds": [^,}]+', "", text)) for code, text in (one, two)]
    assert untimed[0] == untimed[1]
    return one[1]


def damaged(cards, rng):
    cards = cards.splitlines(keepends=True)
    k = rng.randrange(len(cards))
    cards[k] = rng.choice(
        [
            "",
            cards[k] * 2,
            "\n" + cards[k],
            " " + cards[k],
            cards[k].replace("0", "O", 1),
            cards[k].replace("1", "9", 1),
            cards[k][:12] + "\n",
            "A TITLE\n" + cards[k],
            "* a comment\n" + cards[k],
            "    2    3    0.0001\n" + cards[k],
        ]
    )
    return "".join(cards)


@pytest.mark.parametrize("flags", ["", "--json", "--layout csv", "--layout table"])
@pytest.mark.parametrize("in_workers", [False, True])
@pytest.mark.slow
def test_a_long_stack_gives_the_same_results_and_notes(tmp_path, request, sent, flags, in_workers):
    if in_workers:
        request.getfixturevalue("eager")
    odd = INFEASIBLE + BROKEN + freed(tiny(3)) + tiny(1, "CAFÉ") + tiny(2, "old.dat (deck 3)")
    cards = stack(300) + odd + stack(200) + "JUNK\n"
    text = same_outcome(tmp_path / "a.dat", cards.encode("cp1252"), *flags.split())
    assert "note: " in text and "is not UTF-8" in text and text.count("error: ") == 2
    assert bool(sent) == in_workers


@pytest.mark.parametrize("seed", range(6))
def test_any_damage_is_reported_alike(tmp_path, eager, sent, seed, monkeypatch):
    monkeypatch.setattr("lpdeck.text.source.CHUNK_SIZE", 1000)
    rng = random.Random(seed)
    forms = rng.choice([[str], [str, freed], [str, "PLAN\n".__add__]])
    parts = [rng.choice(forms)(cards) for cards in decks(40 + seed)]
    cards = "".join(damaged(part, rng) if rng.random() < 0.2 else part for part in parts)
    same_outcome(tmp_path / "a.dat", cards.removesuffix("\n" * (seed % 2)).encode(), "--json")
    assert sent


@pytest.mark.skipif(not COMPILED, reason="the interpreted build writes each result at once")
@pytest.mark.parametrize("jobs", [1, 2])
def test_the_results_of_tiny_decks_are_written_together(tmp_path, monkeypatch, jobs):
    writes = []
    monkeypatch.setattr(console, "write", writes.append)
    outcome("-j", jobs, *files(tmp_path, a=tiny(1) * 600))
    assert "".join(writes).count("IOPT=") == 600 and len(writes) < 10
