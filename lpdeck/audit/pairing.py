"""The decks of one folder matched with the printouts of another, or of the same."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from typing import TYPE_CHECKING, NamedTuple

from lpdeck.errors import Note
from lpdeck.results.recognition import is_listing, is_printout
from lpdeck.text.diagnostics import printable, refusal
from lpdeck.text.folders import identity, listing, stem, walk

if TYPE_CHECKING:
    from collections.abc import Collection

    from lpdeck.errors import InputError


class Pair(NamedTuple):
    """A deck and its printout, or one of them with the reason why it has no partner."""

    deck: str | None
    printout: str | None
    fault: InputError | None = None


def pairs(
    deck_folder: str, printout_folder: str, recursive: bool, written: Collection[object]
) -> tuple[list[Pair], list[Note]]:
    """Each deck with its printout: `plan.txt` or `plan.dat.txt` for `plan.dat`, at the same place
    in its tree. Files whose `identity` is in `written` are this run's own output.

    A file that is left without a partner is a fault, as a check that passes over it proves less
    than it seems to.
    """
    files, folders = (walk(deck_folder), []) if recursive else listing(deck_folder)
    if _is_inside(printout_folder, deck_folder):
        files = [path for path in files if not _is_inside(path, printout_folder)]
    decks = [path for path in files if not is_printout(path) and identity(path) not in written]
    taken = {*map(identity, decks), *written}
    named: dict[str, list[str]] = defaultdict(list)
    for path in walk(printout_folder) if recursive else listing(printout_folder)[0]:
        if identity(path) not in taken and not path.endswith((".partial", ".csv")):
            named[_key(path, printout_folder, stem(path))].append(path)
    found = [] if decks else [Pair(deck_folder, None, refusal(deck_folder, "holds no decks"))]
    unpaired = {path for paths in named.values() for path in paths}
    namesakes = Counter(deck.casefold() for deck in decks)
    for deck in decks:
        whole, short = (_key(deck, deck_folder, name(deck)) for name in (os.path.basename, stem))
        by_name, by_stem = named[whole], named[short]
        if namesakes[deck.casefold()] > 1:  # only the letters' case tells these decks apart
            by_name = [path for path in by_name if stem(path) == os.path.basename(deck)]
            by_stem = [path for path in by_stem if stem(path) == stem(deck)]
        chosen = _best(by_name, by_stem)
        unpaired.difference_update(chosen, by_name or by_stem)
        if len(chosen) == 1:
            found.append(Pair(deck, chosen[0]))
        else:
            lack = _no_partner("printout", deck, deck_folder, printout_folder)
            cause = f"has several printouts: {', '.join(chosen)}" if chosen else lack
            found.append(Pair(deck, None, refusal(deck, cause)))
    by_json = any(pair.printout and _is_json(pair.printout) for pair in found)
    for path in sorted(unpaired):
        if is_printout(path) and not is_listing(path) and (by_json or not _is_json(path)):
            cause = _no_partner("deck", path, printout_folder, deck_folder)
            found.append(Pair(None, path, refusal(path, cause)))
    unread = [folder for folder in folders if identity(folder) != identity(printout_folder)]
    hint = f"{deck_folder}: only --recursive reads the folders inside it, such as "
    return found, [Note("note", printable(hint + folder)) for folder in unread[:1]]


def _best(by_name: list[str], by_stem: list[str]) -> list[str]:
    """A page before JSON before a table, a whole name before a stem; then what looks like one."""
    ranks = {path: (is_listing(path), _is_json(path), True) for path in by_stem}
    ranks |= {path: (is_listing(path), _is_json(path), False) for path in by_name}
    found = [path for path, rank in ranks.items() if rank == min(ranks.values())]
    return ([*filter(is_printout, found)] or found) if len(found) > 1 else found


def _is_json(path: str) -> bool:
    return path.lower().endswith((".json", ".jsonl"))


def _is_inside(path: str, folder: str) -> bool:
    return os.path.abspath(path).startswith(os.path.join(os.path.abspath(folder), ""))


def _route(path: str, top: str) -> str:
    """The way from `top` to the folder of a file that was listed below it."""
    return os.path.dirname(path.removeprefix(os.path.join(top, "")))


def _key(path: str, top: str, name: str) -> str:
    return os.path.join(_route(path, top), name).casefold()


def _no_partner(partner: str, path: str, top: str, other_top: str) -> str:
    route = _route(path, top)
    folder = os.path.join(other_top, route) if route else other_top
    return f"has no {partner} named {stem(path)}.* in {folder}"
