"""`lpdeck fortran-server`, which only a linked Fortran program runs."""

import click

from lpdeck.interfaces.fortran.server import serve


@click.command(hidden=True)
@click.argument("protocol", type=int)
@click.argument("descriptor", type=int)
def fortran_server(protocol: int, descriptor: int) -> None:
    """Answer a linked program's calls of LPCORE, on the socket DESCRIPTOR."""
    serve(protocol, descriptor)
