"""The six fields of an MPS data line, and what each section puts in them.

field        TYPE  OWNER   NAME    VALUE  SECOND_NAME  SECOND_VALUE
ROWS         type  row
COLUMNS            column  row     value  row          value
RHS, RANGES        set     row     value  row          value
BOUNDS       type  set     column  value
"""

TYPE, OWNER, NAME, VALUE, SECOND_NAME, SECOND_VALUE = range(6)
