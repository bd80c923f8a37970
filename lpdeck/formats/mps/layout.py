"""The data sections of an MPS file, and the card columns of its fixed form."""

ROWS, COLUMNS, RHS, RANGES, BOUNDS = 1, 2, 3, 4, 5
SECTIONS = {"ROWS": ROWS, "COLUMNS": COLUMNS, "RHS": RHS, "RANGES": RANGES, "BOUNDS": BOUNDS}

FIELD_COLUMNS = ((2, 3), (5, 12), (15, 22), (25, 36), (40, 47), (50, 61))
CARD_WIDTH = 80
SEQUENCE_COLUMN = 72
