"""A stack that the workers read prints what one process prints, however it is damaged."""

import gzip
import random
import re

import pytest

from lpdeck.batch import spreading
from lpdeck.batch.stretches import Relay
from tests.batch.support import decks, forks, freed, outcome, stack
from tests.cli.support import BROKEN, INFEASIBLE, tiny

pytestmark = forks


@pytest.fixture
def relays(monkeypatch):
    """Those that were run, over stretches of a few decks."""
    made, run = [], Relay.run
    monkeypatch.setattr(spreading, "_STRETCH", 1500)
    monkeypatch.setattr(spreading, "_LEAST_DECKS", 1)
    monkeypatch.setattr(Relay, "run", lambda relay, *a: made.append(relay) or run(relay, *a))
    return made


def assert_same(path, content, *flags):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    one, two = (outcome("-j", jobs, *flags, path) for jobs in (1, 2))
    untimed = [(code, re.sub(r'"seconds": [^,}]+', "", text)) for code, text in (one, two)]
    assert untimed[0] == untimed[1]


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


@pytest.mark.parametrize(
    "flags",
    ["", "--json", "--layout csv", "--layout table", "--sensitivity --explain", "--storage file"],
)
def test_the_workers_read_a_stack_to_its_end(tmp_path, relays, flags):
    cards = stack(14) + INFEASIBLE + tiny(750000) + BROKEN + tiny(1, "PLAN") + stack(15) + "JUNK\n"
    assert_same(tmp_path / "a.dat", cards, *flags.split())
    assert relays[0].ended and relays[0].items > 25


@pytest.mark.parametrize(
    "saved",
    [
        freed,
        lambda cards: cards.replace("\n", "\r\n"),
        lambda cards: cards.replace("0.0001", "0.5   "),
        lambda cards: cards.encode("utf-16"),
        lambda cards: gzip.compress(cards.encode()),
    ],
)
def test_a_stack_may_be_saved_in_any_way(tmp_path, relays, saved):
    assert_same(tmp_path / "a.dat", saved(stack(30)), "--json")
    assert relays[0].ended


def test_a_stretch_that_starts_at_no_valid_deck_is_done_again(tmp_path, relays, sent):
    assert_same(tmp_path / "a.dat", tiny(1) * 6 + (BROKEN * 3 + tiny(2) * 4) * 7)
    ends = [stretch.end for stretch in sent]
    assert relays[0].ended and len(set(ends)) < len(ends)


@pytest.mark.parametrize(
    "middle",
    [
        (BROKEN * 20).encode(),
        (BROKEN + tiny(1, "PLAN") * 20).encode(),
        (b"*" * 70 + b"\n") * 4000 + tiny(1, "CAFÉ").encode("cp1252"),
        (b"*" * 70 + b"\n") * 4000 + tiny(1, "old.dat (deck 3)").encode(),
    ],
    ids=["no valid deck", "count unknown", "encoding", "title like a number"],
)
def test_the_command_reads_on_where_the_workers_cannot(tmp_path, relays, middle):
    assert_same(tmp_path / "a.dat", stack(30).encode() + middle + stack(9).encode(), "--json")
    assert relays[0].items and not relays[0].ended


def test_a_stack_that_ends_inside_a_card(tmp_path, relays):
    assert_same(tmp_path / "a.dat", stack(30) + tiny(1)[:-2], "--json")
    assert relays[0].items


def test_a_packed_stack_that_is_cut_short(tmp_path, relays):
    assert_same(tmp_path / "a.gz", gzip.compress(stack(60).encode())[:-200], "--json")
    assert relays[0].items


@pytest.mark.parametrize("seed", range(6))
def test_any_damage_is_reported_alike(tmp_path, relays, seed, monkeypatch):
    monkeypatch.setattr("lpdeck.text.source.PIECE", 1000)
    rng = random.Random(seed)
    forms = rng.choice([[str], [str, freed], [str, "PLAN\n".__add__]])
    parts = [rng.choice(forms)(cards) for cards in decks(40 + seed)]
    cards = "".join(damaged(part, rng) if rng.random() < 0.2 else part for part in parts)
    assert_same(tmp_path / "a.dat", cards.removesuffix("\n" * (seed % 2)), "--json")
    assert relays
