"""The straight pieces of the optimum between two probes.

The optimum lies on one side of all its tangents. So if the tangents of two probes cross at one of
them, or have one slope, it is straight between the two. Otherwise a probe at the crossing finds
a breakpoint there, or a new tangent. That takes three or four warm solves a piece, however
many degenerate bases lie along it.

Crossings too near to tell apart count as one, but a steep piece may hide between them. So the
optimum at each end of a piece is held against its line.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lpdeck.analysis.family import LAST_DIGITS, Family, Probe, shortened
from lpdeck.tolerances import NINE_DIGITS

# An ill-conditioned solve errs by this many times the last digits. Nearer crossings are one point.
CONDITION = 1e3
# Ranging places a breakpoint where the crossing of two tangents is less sure than this share.
SHARP = 1e-10


class Piece(NamedTuple):
    """`inside` is a probe in the middle, whose slope is the piece's. `end` is one at its end."""

    inside: Probe
    end: Probe


def pieces(family: Family, first: Probe, last: Probe) -> Iterator[Piece]:
    """From left to right, each as soon as the next is known to differ."""
    start, held = first, None
    for tangent, corner, error in _corners(family, first, last):
        # The basis of the piece before keeps the change small, but may linger within tolerance.
        middle = (start.at + corner.at) / 2
        inside = family.optimum(middle, held.inside if held else first)
        if not _parallel(inside, tangent):
            inside = family.optimum(middle, tangent)
        end = _sharpened(family, inside, corner, error, last)
        for piece in _straight(family, start, inside, end):
            if held and not _parallel(held.inside, piece.inside):
                yield held
            held = piece
        start = end
    assert held is not None
    yield held


def _straight(family: Family, start: Probe, inside: Probe | None, end: Probe) -> Iterator[Piece]:
    """The piece around `inside`, and those that lie between it and these ends."""
    if inside is None:
        middle = (start.at + end.at) / 2
        if not start.at < middle < end.at:
            yield Piece(max(start, end, key=lambda probe: abs(probe.slope)), end)
            return
        inside = family.optimum(middle, start)
    left, right = _last_on_line(family, inside, start), _last_on_line(family, inside, end)
    if left is not start:
        yield from _straight(family, start, None, left)
    yield Piece(inside, right)
    if right is not end:
        yield from _straight(family, right, None, end)


def _last_on_line(family: Family, inside: Probe, end: Probe) -> Probe:
    """Newton's method from `end` inward. It never passes the corner, as the optimum is convex."""
    while "tolerance" not in (inside.solution.proof, end.solution.proof):
        here, there = inside.solution.objective or 0.0, end.solution.objective or 0.0
        rise = inside.slope * (end.at - inside.at)
        gap = there - here - rise
        tolerance = NINE_DIGITS * (abs(here) + abs(there))
        tolerance += LAST_DIGITS * abs(inside.slope * end.at)
        # Beside an optimum of zero, the last digit of a corner's place shows.
        tolerance += min(LAST_DIGITS * abs(end.slope * end.at), NINE_DIGITS)
        if abs(gap) <= tolerance or end.slope == inside.slope:
            break
        near = math.nextafter(end.at, inside.at)
        low, high = sorted((near, inside.at))
        at = min(max(end.at - gap / (end.slope - inside.slope), low), high)
        end = inside if at == inside.at else family.optimum(at, end)
    return end


def _corners(family: Family, first: Probe, last: Probe) -> Iterator[tuple[Probe, Probe, float]]:
    """For each piece: a probe with its tangent, a probe at its end, and the error of that end."""
    start, tangent = first, first
    for left, along, right in _stretches(family, first, last):
        if not _parallel(tangent, along):
            at, error = _crossing(tangent, along)
            if right.at - at > CONDITION * error:
                if min(at, left.at) - start.at > CONDITION * error:
                    yield tangent, left, error
                    start = left
                tangent = along
    yield tangent, last, 0.0


def _stretches(family: Family, left: Probe, last: Probe) -> Iterator[tuple[Probe, Probe, Probe]]:
    """The ends of each straight stretch, and between them the one whose tangent it follows."""
    ahead = [last]
    while ahead:
        right, along = ahead[-1], left
        if not _parallel(left, right):
            at, error = _crossing(left, right)
            after_left, before_right = at - left.at, right.at - at
            if min(after_left, before_right) > CONDITION * error:
                ahead.append(family.optimum(shortened(at, error), left))
                continue
            along = left if after_left > before_right else right
        yield left, along, right
        left = ahead.pop()


def _parallel(first: Probe, second: Probe) -> bool:
    return math.isclose(first.slope, second.slope, rel_tol=NINE_DIGITS)


def _crossing(first: Probe, second: Probe) -> tuple[float, float]:
    """Where two tangents cross, and the error of that. Terms that they share cancel exactly."""
    turn, differences = first.slope - second.slope, second.terms - first.terms
    at = float(differences.sum()) / turn
    size = float((abs(first.terms) + abs(second.terms)) @ (differences != 0))
    size += abs(at) * (abs(first.slope) + abs(second.slope))
    return at, LAST_DIGITS * size / abs(turn)


def _sharpened(family: Family, inside: Probe, corner: Probe, error: float, last: Probe) -> Probe:
    """Tangents of nearly one slope cross vaguely, but the basis before the corner ends sharply."""
    if error > SHARP * max(abs(corner.at), corner.at - inside.at):
        at = family.reach(inside)
        if inside.at < at < last.at and 0 < abs(at - corner.at) <= CONDITION * error:
            return family.optimum(shortened(at, LAST_DIGITS * abs(at)), inside)
    return corner
