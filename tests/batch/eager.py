"""The rigged command, with workers even for a little light work: python -m tests.batch.eager."""

from lpdeck.batch import answering, spreading
from lpdeck.cli import main
from tests.cli import rigged

if __name__ == "__main__":
    answering.solve = rigged.solve
    spreading.LIGHT = spreading._WORTH_WORKERS = 0
    spreading._SMALL_FILE = 5000
    main(prog_name="lpdeck")
