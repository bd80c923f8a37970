import io
import pickle

import numpy as np

from lpdeck.batch.bundle import Bundle, WholeFile
from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from tests.cli.support import FIGURE16, tiny


def plain(problem):
    arrays = problem.__dict__ | {"matrix": np.concatenate(problem.matrix)}
    return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in arrays.items()}


def test_a_bundle_arrives_as_it_was_sent():
    decks = list(read_stream(io.BytesIO((FIGURE16 + tiny(3, "T")).encode()), ReadOptions()))
    named = Problem([1, 2], [[0, 3]], 1, 4, [5, 6], [7, 8], constant=9, column_names=["a", "b"])
    tasks = [
        None,
        decks[0],
        InputError("no"),
        Problem([1]),
        decks[1],
        WholeFile("f", b"", 0),
        named,
    ]
    back = pickle.loads(pickle.dumps(Bundle(tasks, list("abcdefg"), origins=True)))
    assert back.sources == list("abcdefg")
    for sent, received in zip(tasks, back.tasks, strict=True):
        if isinstance(sent, Problem):
            assert plain(received) == plain(sent)
        else:
            assert repr(received) == repr(sent)
