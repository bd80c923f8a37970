"""A sweep as a picture, drawn by matplotlib."""

from __future__ import annotations

import math
import os
import warnings
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import LpdeckError, Note, ProblemError
from lpdeck.results.sweep_layout import intervals, subject
from lpdeck.results.table import rounded_text
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
from lpdeck.text.atomic import atomic_output
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import RcKeyType

    from lpdeck.analysis.sweep import Point, Sweep

FORMATS = ("png", "svg", "pdf")
_CURVE, _PRESENT = "#1f5fa8", "#c2570a"
# Hatched as well as coloured, for print and for the colour-blind.
_SHADES = {
    INFEASIBLE: ("infeasible", "#b3261e", "//"),
    UNBOUNDED: ("unbounded", "#6a4fa3", "\\\\"),
    STOPPED: ("not reached", "#666666", ".."),
}
# Names are text: neither `$` nor a user's TeX setting may make formulas of them.
_STYLE: dict[RcKeyType, object] = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "svg.fonttype": "none",
}
_LARGEST = 1e300  # beyond it, the width of an axis overflows
_DIGIT_WIDTH = 0.011  # the share of the axis that one digit of a label needs


def picture_format(file: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for, provided that it can be drawn."""
    extension = os.path.splitext(file)[1].lower().removeprefix(".")
    if extension not in FORMATS:
        raise ProblemError(f"{os.fspath(file)!r} must end in .png, .svg or .pdf")
    if find_spec("matplotlib") is None:
        hint = "pip install matplotlib (the extra lpdeck[plot])"
        raise LpdeckError(f"a plot needs matplotlib: {hint}")
    return extension


def plot_sweep(sweep: Sweep, file: str | os.PathLike[str]) -> list[Note]:
    """Draw a sweep as PNG, SVG or PDF, as the file's name says. Returns a list of notes."""
    kind = picture_format(file)
    if any(max(abs(p.at), abs(p.objective or 0.0)) > _LARGEST for p in sweep.points):
        raise ProblemError(f"{os.fspath(file)!r}: numbers beyond {_LARGEST:g} cannot be drawn")
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        picture = Figure(figsize=(8, 4.8), dpi=120, layout="constrained")
        _draw(picture.subplots(), sweep)
        picture.legend(loc="outside lower center", ncols=5, frameon=False)
        with atomic_output(file) as out:
            picture.savefig(out.buffer, format=kind)
    if kind != "svg" and any("missing from" in str(warning.message) for warning in caught):
        return [Note("warning", "the plot's font lacks some letters; an SVG file keeps them")]
    return []


def _draw(axes: Axes, sweep: Sweep) -> None:
    optima = [point for point in sweep.points if point.iopt == OPTIMAL]
    curve = np.array([(point.at, point.objective) for point in optima], float).reshape(-1, 2)
    low, high = sweep.points[0].at, sweep.points[-1].at
    if optima:
        axes.plot(*curve.T, color=_CURVE, marker="o" * (len(optima) == 1), label="optimum")
    else:
        axes.set_yticks([])
    _mark(axes, [point for point in optima if low < point.at < high], high - low)
    shaded = set()
    for start, segment, end in intervals(sweep):
        if (iopt := (segment or start).iopt) != OPTIMAL:
            word, colour, hatch = _SHADES[iopt]
            label = None if iopt in shaded else word
            axes.axvspan(start.at, end.at, color=colour, alpha=0.18, hatch=hatch, label=label)
            shaded.add(iopt)
    now = f"now {rounded_text(sweep.value, zero=0.0) if math.isfinite(sweep.value) else 'none'}"
    if low <= sweep.value <= high:
        axes.axvline(sweep.value, color=_PRESENT, linestyle="--", clip_on=False, label=now)
        if optima and optima[0].at <= sweep.value <= optima[-1].at:
            height = np.interp(sweep.value, *curve.T)
            axes.plot(sweep.value, height, "D", color=_PRESENT, clip_on=False)
    else:
        axes.plot([], [], " ", label=f"{now}, off the chart")
    if low < high:
        axes.set_xlim(low, high)
    axes.margins(y=0.12)
    axes.set(xlabel=subject(sweep), ylabel="optimum", title=printable(sweep.problem_name))
    axes.grid(alpha=0.25)


def _mark(axes: Axes, corners: list[Point], width: float) -> None:
    """A dot on each breakpoint, and its place on the top axis where the label fits."""
    if not corners:
        return
    places, heights = np.array([(point.at, point.objective) for point in corners], float).T
    size = 6 if len(corners) < 50 else 2.5
    axes.plot(places, heights, "o", color=_CURVE, markersize=size, label="breakpoint")
    labelled, free = {}, -math.inf
    for at in places:
        text = rounded_text(at, zero=0.0, digits=5)
        half = _DIGIT_WIDTH * width * (len(text) + 1) / 2
        if at - half >= free:
            labelled[at], free = text, at + half
    top = axes.secondary_xaxis("top")
    top.set_xticks([*labelled], [*labelled.values()])
    top.tick_params(colors=_CURVE, labelsize="small")
    for at in labelled:
        axes.axvline(at, color=_CURVE, linewidth=0.6, linestyle=":")
