"""`lpdeck fortran-flags`."""

import click

from lpdeck.cli import console
from lpdeck.interfaces.fortran.linking import compiler_flags

_EXAMPLES = """\b
Examples:
  gfortran main.f $(lpdeck fortran-flags)
  gfortran -fdefault-real-8 main.o $(lpdeck fortran-flags)
  LPDECK_SAVE=saved ./a.out       also keep each problem as a deck, in the folder saved
"""


@click.command(short_help="Print what links a Fortran MAIN with lpdeck's LPCORE.", epilog=_EXAMPLES)
def fortran_flags() -> None:
    """Print what to add to gfortran's command, in place of the 1976 routines.

    A MAIN that calls LPCORE then runs unchanged, and lpdeck solves its problems. The output names
    a source file, so the command needs the MAIN's flags for REAL and INTEGER even if it only links.

    LPFILE is not provided, as the report gives neither its arguments nor its records.
    """
    console.write(" ".join(compiler_flags()) + "\n")
