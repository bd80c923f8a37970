"""The data sections of an MPS file and the six fields of their lines.

field        TYPE  OWNER   NAME    VALUE  SECOND_NAME  SECOND_VALUE
ROWS         type  row
COLUMNS            column  row     value  row          value
RHS, RANGES        set     row     value  row          value
BOUNDS       type  set     column  value
"""

ROWS, COLUMNS, RHS, RANGES, BOUNDS = 1, 2, 3, 4, 5
SECTIONS = {"ROWS": ROWS, "COLUMNS": COLUMNS, "RHS": RHS, "RANGES": RANGES, "BOUNDS": BOUNDS}

TYPE, OWNER, NAME, VALUE, SECOND_NAME, SECOND_VALUE = range(6)
FIELD_COLUMNS = ((2, 3), (5, 12), (15, 22), (25, 36), (40, 47), (50, 61))
CARD_WIDTH = 80
SEQUENCE_COLUMN = 72
