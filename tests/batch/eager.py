"""The rigged command, with workers even for a little light work: python -m tests.batch.eager."""

from lpdeck.batch import dispatch, runner
from lpdeck.cli import main
from tests.cli import rigged

if __name__ == "__main__":
    runner.solve = rigged.solve
    dispatch.MIN_SENT_WEIGHT = dispatch._STARTUP_WEIGHT = 0
    dispatch._SMALL_FILE = 5000
    main(prog_name="lpdeck")
