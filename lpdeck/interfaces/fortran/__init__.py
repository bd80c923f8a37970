"""`CALL LPCORE` from a Fortran program, which keeps one lpdeck process to answer its calls."""

# The layout of the messages. A linked program names the one that it was compiled with.
PROTOCOL = 1
