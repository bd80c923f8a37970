"""The kinds of word in CPLEX LP format. NOTHING is what lies past the end of a line."""

NOTHING, NAME, NUMBER, SIGN, RELATION, COLON, TIMES, OTHER = range(8)
