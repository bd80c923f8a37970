"""Problems from a file or pipe, in whichever format it holds."""

from collections.abc import Iterator
from functools import partial

from lpdeck.errors import InputError
from lpdeck.formats.detection import format_in
from lpdeck.formats.options import ReadOptions
from lpdeck.problem import Problem, altered
from lpdeck.text.diagnostics import printable
from lpdeck.text.source import STANDARD_INPUT, File, Source, open_source


def read_stream(
    file: File, options: ReadOptions, name: str | None = None
) -> Iterator[Problem | InputError]:
    """Each problem as soon as its last card has arrived, or the error that refuses it."""
    return _stream(file, options, name, all_errors=False)


def check_stream(
    file: File, options: ReadOptions, name: str | None = None
) -> Iterator[Problem | InputError]:
    """As `read_stream`, but a refused deck gives all its errors, with repeats grouped."""
    return _stream(file, options, name, all_errors=True)


def _stream(
    file: File, options: ReadOptions, name: str | None, all_errors: bool
) -> Iterator[Problem | InputError]:
    options.check_choices()
    label = name or (file if isinstance(file, str) else STANDARD_INPUT)
    if (config := options.config_of(label)) and config.error:
        text = f"{config.error}\n  note: so {printable(label)} is not read"
        yield InputError(text, config.path, config.error.line)
        return
    options = options.for_input(label)
    try:
        with open_source(file, options.encoding, name) as source:
            if options.configs and source.name == STANDARD_INPUT:
                source.notes += options.configs.notes_on_standard_input()
            kind = options.format
            if kind == "auto":
                kind = format_in(source, bool(options.own_formats()))
            if kind == "deck":
                from lpdeck.formats.deck.reader import read_decks

                items = read_decks(source, options, all_errors)
            else:
                items = iter([_model(source, options, kind)])
            yield from map(partial(_with_sense, options.sense), items) if options.sense else items
    except InputError as error:
        yield error


def _with_sense(sense: str, item: Problem | InputError) -> Problem | InputError:
    return item if isinstance(item, InputError) else altered(item, maximize=sense == "max")


def _model(source: Source, options: ReadOptions, kind: str) -> Problem:
    if kind == "lp":
        from lpdeck.formats.lp.reader import read_lp

        problem = read_lp(source, options)
    elif kind == "sheet":
        from lpdeck.formats.sheet.reader import read_sheet

        problem = read_sheet(source, options)
    else:
        from lpdeck.formats.mps.reader import read_mps

        problem = read_mps(source, options)
    notes = (*(note for note in source.notes if note not in problem.notes), *problem.notes)
    return altered(problem, name=problem.name or source.name, notes=notes)
