"""`python -m lpdeck` is the `lpdeck` command."""

from lpdeck.cli import main

if __name__ == "__main__":
    main(prog_name="lpdeck")
