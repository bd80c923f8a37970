"""Counts the wrong answers of lpdeck and of HiGHS on the hard problems of tests/hard.py.

python -m tests.benchmarks.wrong_answers [SEEDS]

The judge is tests/oracle.py. A literal problem needs its verdict and nine digits of its optimum,
and a rounded one the verdict and six digits of the problem that was meant.
"""

import sys
from collections import Counter

import numpy as np

import lpdeck
from tests import hard
from tests.models import highs_verdict
from tests.oracle import exact_answer

SIZE = 10


def outcome(answer, truth, digits):
    (iopt, objective), (true_iopt, optimum) = answer, truth
    if iopt not in (1, 2, 3):
        return "no verdict"
    if iopt != true_iopt:
        return "wrong verdict"
    allowed = 10.0**-digits * max(abs(optimum or 0), 1e-4 if digits == 9 else 1)
    return "wrong digits" if iopt == 1 and abs(objective - optimum) > allowed else "right"


def main(seeds=100):
    print("| problems | lpdeck | HiGHS |\n|---|--:|--:|")
    totals = Counter(), Counter()
    for maker in hard.LITERAL + hard.ROUNDED:
        counts = Counter(), Counter()
        for seed in range(seeds):
            made = maker(np.random.default_rng(seed), SIZE // 2 if maker is hard.interest else SIZE)
            problem, meant, factor = (made, made, 1) if maker in hard.LITERAL else made
            iopt, optimum = exact_answer(meant)
            ours = lpdeck.solve(problem)
            answers = (ours.iopt, ours.objective), highs_verdict(problem)[1:]
            for count, answer in zip(counts, answers, strict=True):
                truth = iopt, optimum and float(optimum) * factor
                count[outcome(answer, truth, 9 if maker in hard.LITERAL else 6)] += 1
        print(f"| `{maker.__name__}` |", *(f"{seeds - count['right']} |" for count in counts))
        for total, count in zip(totals, counts, strict=True):
            total.update(count)
    print(f"lpdeck: {dict(totals[0])}\nHiGHS: {dict(totals[1])}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
