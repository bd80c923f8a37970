"""The decks of one folder matched with the printouts of another, or of the same."""

import os
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from lpdeck.audit.file_kinds import INPUT, JOB, PRINTOUT, RESULT, is_job, kinds_of, passed_over
from lpdeck.errors import InputError, Note
from lpdeck.text.diagnostics import file_error, printable
from lpdeck.text.folders import file_id, is_inside, list_folder, stem, walk


class Pair(NamedTuple):
    """A deck and its printout, or one of them with the reason why it has no partner."""

    deck: str | None
    printout: str | None
    error: InputError | None = None


def pairs(
    deck_folder: str, printout_folder: str, recursive: bool, written: Collection[object]
) -> tuple[list[Pair], list[Note]]:
    """Pair each deck with its printout, such as `plan.dat` with `plan.txt` or `plan.dat.txt`.

    The two must be in corresponding subfolders. Files whose `file_id` is in `written` are this
    run's own output, and are ignored. A file without a partner is an error, since an audit that
    skipped it would prove less than it seems to. A note counts the files of other kinds.
    """
    files, folders = (walk(deck_folder), []) if recursive else list_folder(deck_folder)
    if not is_inside(deck_folder, printout_folder):
        files = [path for path in files if not is_inside(path, printout_folder)]
    others = walk(printout_folder) if recursive else list_folder(printout_folder)[0]
    first_names = {file_id(path): path for path in reversed(files)}
    # One folder may have two names.
    alias = {path: first_names.get(file_id(path), path) for path in others}
    kinds = kinds_of(path for path in {*files, *alias.values()} if file_id(path) not in written)
    decks = [path for path in files if kinds.get(path) in (INPUT, JOB)]
    taken = set(decks)
    candidates = {
        path: kinds[same]
        for path, same in alias.items()
        if same not in taken
        and kinds.get(same) in (INPUT, JOB, PRINTOUT, RESULT)
        and not path.endswith((".partial", ".csv"))
    }
    found, unpaired = _matched(decks, candidates, deck_folder, printout_folder)
    by_json = any(pair.printout and _is_json(pair.printout) for pair in found)
    deck_named = {_key(deck, deck_folder, stem(deck)): deck for deck in decks}
    for path in sorted(unpaired):
        if candidates[path] in (PRINTOUT, JOB) and (by_json or not _is_json(path)):
            cause = _no_partner("deck", path, printout_folder, deck_folder)
            if deck := deck_named.get(_key(path, printout_folder, stem(path))):
                cause = f"is not compared, as {deck} has another printout"
            found.append(Pair(None, path, file_error(path, cause)))
    if not decks:
        found.insert(0, Pair(deck_folder, None, file_error(deck_folder, "holds no decks")))
    used = taken | {alias.get(pair.printout or "") for pair in found}
    rest = ["other file" if kind == INPUT else kind for p, kind in kinds.items() if p not in used]
    unread = [folder for folder in folders if file_id(folder) != file_id(printout_folder)]
    hint = f"{deck_folder}: only --recursive reads the folders inside it, such as "
    texts = [hint + folder for folder in unread[:1]] + [passed_over(rest)] * bool(rest)
    return found, [Note("note", printable(text)) for text in texts]


def _matched(
    decks: list[str], candidates: dict[str, str], deck_folder: str, printout_folder: str
) -> tuple[list[Pair], set[str]]:
    """A pair for each deck, and the candidates for printouts that have the name of no deck."""
    named: dict[str, list[str]] = defaultdict(list)
    for path in candidates:
        named[_key(path, printout_folder, stem(path))].append(path)
    found, unpaired = [], set(candidates)
    spellings = Counter(deck.casefold() for deck in decks)
    for deck in decks:
        whole, short = (_key(deck, deck_folder, name(deck)) for name in (os.path.basename, stem))
        by_name, by_stem = named[whole], named[short]
        if spellings[deck.casefold()] > 1:  # only the letters' case tells these decks apart
            by_name = [path for path in by_name if stem(path) == os.path.basename(deck)]
            by_stem = [path for path in by_stem if stem(path) == stem(deck)]
        chosen = _best(by_name, by_stem, candidates)
        unpaired.difference_update(chosen, by_name or by_stem)
        if len(chosen) == 1:
            found.append(Pair(deck, chosen[0]))
        elif not chosen and is_job(deck):
            found.append(Pair(deck, deck))
        else:
            lack = _no_partner("printout", deck, deck_folder, printout_folder)
            cause = f"has several printouts: {', '.join(chosen)}" if chosen else lack
            found.append(Pair(deck, None, file_error(deck, cause)))
    return found, unpaired


def _best(by_name: list[str], by_stem: list[str], kinds: dict[str, str]) -> list[str]:
    """The best candidates for a deck's printout, which are several only on a tie.

    The 1976 layout ranks before JSON, and JSON before other layouts. Next, a match of the whole
    name ranks before one of the stem. Last, the content must look like a printout.
    """
    ranks = {
        path: (kinds[path] == RESULT, _is_json(path), path not in by_name, kinds[path] == INPUT)
        for path in by_stem + by_name
    }
    return [path for path, rank in ranks.items() if rank == min(ranks.values())]


def _is_json(path: str) -> bool:
    return path.lower().endswith((".json", ".jsonl"))


def _subfolder(path: str, top: str) -> str:
    """The folder of `path`, relative to `top`."""
    return os.path.dirname(path.removeprefix(os.path.join(top, "")))


def _key(path: str, top: str, name: str) -> str:
    return os.path.join(_subfolder(path, top), name).casefold()


def _no_partner(partner: str, path: str, top: str, other_top: str) -> str:
    below = _subfolder(path, top)
    folder = os.path.join(other_top, below) if below else other_top
    return f"has no {partner} named {stem(path)}.* in {folder}"
