"""Every form of a deck gives the clean deck's values, alone and in combination."""

import csv
import random
import re
from pathlib import Path

import pytest

import lpdeck
from lpdeck.errors import InputError
from lpdeck.memory.native import COMPILED
from tests.formats.deck.support import (
    STYLES,
    dressed,
    items,
    punched,
    random_deck,
    saved,
    values_of,
)

CASES = [
    {**case, "folder": folder}
    for folder in (Path(__file__).parent / name for name in ("forms", "slips"))
    for case in csv.DictReader((folder / "cases.csv").read_text().splitlines())
]
ROUNDS = 120 if COMPILED else 12


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}".strip())
def test_case(case):
    flags = case["flags"].split()
    names = [flag.removeprefix("--").replace("-", "_") for flag in flags[::2]]
    options = dict(zip(names, flags[1::2], strict=True))
    found = items((case["folder"] / case["file"]).read_bytes(), **options)
    errors = [item for item in found if isinstance(item, InputError)]
    if case["iopt"]:
        (problem,) = found
        solution = lpdeck.solve(problem)
        assert solution.iopt == int(case["iopt"])
        if case["optimum"]:
            assert solution.objective == pytest.approx(float(case["optimum"]))
    else:
        assert len(errors) == 1
    said = "\n".join(map(str, errors or found[0].notes)).lower()
    assert all(words in said for words in case["says"].split("|"))


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.slow
def test_forms_in_combination(style):
    for seed in range(ROUNDS):
        rng = random.Random(f"{style} {seed}")
        decks = [random_deck(rng) for _ in range(rng.choice([1, 2, 3]))]
        styles = [style] + [rng.choice([style, rng.choice(STYLES)]) for _ in decks[1:]]
        parts = [dressed(rng, deck, own) for deck, own in zip(decks, styles, strict=True)]
        data, how = saved(rng, [line for lines, _, _ in parts for line in lines])
        found = items(data, piece=rng.choice([0, 0, 1, 7, 100]))
        where = seed, styles, [extras for _, _, extras in parts], how
        assert not [str(item) for item in found if isinstance(item, InputError)], where
        assert list(map(values_of, found)) == [deck.values() for deck in decks], where
        for problem, (_, title, _) in zip(found, parts, strict=True):
            assert problem.name == title if title else problem.name.startswith("x.dat"), where
            warned = [note.text for note in problem.notes if note.level == "warning"]
            assert all(re.search("blank line|variable at zero|cut short", w) for w in warned), where


def damaged(rng, lines, damage):
    k = rng.randrange(len(lines))
    card = lines[k]
    digit = rng.choice([i for i, character in enumerate(card) if character.isdigit()])
    instead = {
        "lost": [],
        "doubled": [card, card],
        "shifted": [" " * rng.randint(1, 4) + card],
        "letter": [card[:digit] + rng.choice("OlS?") + card[digit + 1 :]],
        "blank line": [card, ""],
        "stray words": [card, "MATRIX"],
    }[damage]
    return lines[:k] + instead + lines[k + 1 :]


@pytest.mark.parametrize(
    "damage", ["lost", "doubled", "shifted", "letter", "blank line", "stray words"]
)
@pytest.mark.slow
def test_a_damaged_deck_is_read_right_or_refused_once_and_its_neighbours_stand(damage):
    # Left-justified fields touch the code before them, so shifted they are another valid card.
    styles = [style for style in STYLES if (style, damage) != ("left", "shifted")]
    for seed in range(3 * ROUNDS):
        rng = random.Random(f"{damage} {seed}")
        decks, style = [random_deck(rng) for _ in range(3)], rng.choice(styles)
        first, second, third = (punched(deck, style) for deck in decks)
        if not all(line.strip("\t;") for line in first + second + third):
            continue  # a blank card can stand in for a lost one
        found = items("\n".join([*first, *damaged(rng, second, damage), *third, ""]))
        errors = [item for item in found if isinstance(item, InputError)]
        values = [values_of(item) for item in found if item not in errors]
        wanted = [deck.values() for deck in decks]
        if errors:
            assert (len(errors), values[0], values[-1]) == (1, wanted[0], wanted[2]), seed
        else:
            assert values == wanted, seed
