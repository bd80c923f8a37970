"""The decks of one folder matched with the printouts of another, or of the same."""

from __future__ import annotations

import os
from collections import defaultdict
from typing import TYPE_CHECKING

from lpdeck.results.recognition import is_printout
from lpdeck.text.diagnostics import refusal
from lpdeck.text.folders import identity, listing, stem

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.errors import InputError


def pairs(deck_folder: str, printout_folder: str) -> Iterator[tuple[str, str] | InputError]:
    """Each deck with its printout: `plan.txt` or `plan.dat.txt` for `plan.dat`.

    A file that is left without a partner is an error, as a check that passes over it proves less
    than it seems to.
    """
    decks = [path for path in listing(deck_folder)[0] if not is_printout(path)]
    if not decks:
        yield refusal(deck_folder, "holds no decks")
    are_decks = set(map(identity, decks))
    named: dict[str, list[str]] = defaultdict(list)
    for path in listing(printout_folder)[0]:
        if identity(path) not in are_decks and not path.endswith((".json", ".partial")):
            named[stem(path).casefold()].append(path)
    unpaired = {path for paths in named.values() for path in paths}
    for deck in decks:
        whole_name, short_name = os.path.basename(deck).casefold(), stem(deck).casefold()
        found = named.get(whole_name) or named.get(short_name, [])
        unpaired.difference_update(found)
        if len(found) > 1:
            found = [path for path in found if is_printout(path)] or found
        if len(found) == 1:
            yield deck, found[0]
        elif found:
            yield refusal(deck, f"has several printouts: {', '.join(found)}")
        else:
            yield refusal(deck, f"has no printout named {stem(deck)}.* in {printout_folder}")
    for path in filter(is_printout, sorted(unpaired)):
        yield refusal(path, f"has no deck named {stem(path)}.* in {deck_folder}")
