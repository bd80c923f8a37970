import numpy as np
import pytest

from tests.cli.support import random_deck, run

# From Python 3.12 a fork warns if there are threads, as there are in pytest but not in lpdeck.
forks = pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")


def outcome(*arguments, cards=""):
    """The exit code, and both streams as a terminal would interleave them."""
    done = run("solve", *arguments, cards=cards)
    return done.exit_code, done.output


def decks(count):
    rng = np.random.default_rng(count)
    return [random_deck(rng, *rng.integers(1, 9, 2)) for _ in range(count)]


def stack(count):
    return "".join(decks(count))


def freed(cards):
    return "".join(",".join(card.split()) + "\n" for card in cards.splitlines())
