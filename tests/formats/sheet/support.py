from math import inf

from lpdeck.problem import Problem

PLAIN = """\
,tables,chairs,,
maximize,30,7.5,,
wood,2,0.5,<=,1000
orders,,-1,>=,-10
lower,0,4,,
upper,15,,,
"""
EXPECTED = Problem(
    [30, 7.5], [[2, 0.5], [0, -1]], [-inf, -10], [1000, inf], [0, 4], [15, inf], maximize=True
)
