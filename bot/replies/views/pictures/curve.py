"""PPV and NPV against prevalence, on a log axis, with their 95% bands."""

from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes

from bot.language import Evaluation
from bot.replies.views.charts import Curve, curves_of, not_drawn, short_percent, whom_curves_count
from bot.replies.views.pictures.canvas import BLUE, INK, MUTED, ORANGE, Canvas, legible
from bot.replies.views.pictures.pieces import FULL, MARGIN, accuracy, foot, rates
from bot.replies.wording import phrases as say
from bot.replies.wording.pathways import pathway_name
from planner import evaluate, intervals
from planner.curves import at_prevalence, log_ticks, prevalence_ladder, prevalence_sweep
from planner.rounding import percent

_STYLES = (BLUE, "-", "o"), (ORANGE, "--", "s"), (INK, ":", "^"), ("#009e73", "-.", "D")
_PANELS_TOP, _PANELS_HEIGHT, _AXIS_LABELS = 243, 423, 70


def compose_curve(sheet: Canvas, subjects: Sequence[Evaluation]) -> None:
    curves = curves_of(subjects)
    own = {curve.scenario.prevalence.value for curve in curves}
    sides = curves[: len(subjects)]
    notes = [(f"{curve.name}: " if len(sides) > 1 else "") + _inputs(curve) for curve in sides]
    notes += [*whom_curves_count(subjects), *not_drawn(subjects[0])]
    banded = any({"ppv", "npv"} & intervals(at_prevalence(curve.scenario, max(own))).keys() for curve in curves)
    notes.append(f"Shaded: 95% interval. {say.DISCLAIMER}" if banded else say.DISCLAIMER)
    foot(sheet, _PANELS_TOP + _PANELS_HEIGHT + _AXIS_LABELS, [(note, MUTED) for note in notes])
    sheet.text(MARGIN, 50, "What a result is worth depends on the prevalence", 30, FULL, ha="left", weight="bold")
    # The legend has the strip above the panels to itself, so it never covers a curve.
    bottom, height = 1 - (_PANELS_TOP + _PANELS_HEIGHT) / sheet.height, _PANELS_HEIGHT / sheet.height
    lefts = {"ppv": 0.075, "npv": 0.565}
    panels = {name: sheet.figure.add_axes((left, bottom, 0.39, height)) for name, left in lefts.items()}
    for name, axes in panels.items():
        _frame(axes, name, own)
    for curve, style in zip(curves, _STYLES, strict=False):
        _plot(panels, curve, prevalence_sweep(own), *style)
    sheet.figure.legend(
        *panels["ppv"].get_legend_handles_labels(),
        loc="upper left",
        bbox_to_anchor=(0.02, 1 - 81 / sheet.height),
        ncols=2,
        frameon=False,
        fontsize=15,
        handlelength=3.5,
    )


def _inputs(curve: Curve) -> str:
    strategy = curve.scenario.strategy
    tests = [", ".join([accuracy(test), *rates(test)]) for test in strategy.tests]
    if len(tests) == 1:
        return tests[0]
    name = legible(pathway_name(strategy))
    combined = f"Pathway: {name}" if name and not strategy.dependence else say.how_combined(strategy)
    return say.sentences(combined, *(f"Test {number}: {figures}" for number, figures in enumerate(tests, 1)))


def _frame(axes: Axes, name: str, own: set[Fraction]) -> None:
    ladder = [point for point in prevalence_ladder(own) if point]
    low, high = float(ladder[0]), float(ladder[-1])
    axes.set(xscale="log", xlim=(low, high), ylim=(-2, 102))
    ticks = log_ticks(own)
    axes.set_xticks([float(tick) for tick in ticks], [short_percent(tick) for tick in ticks], fontsize=14)
    axes.set_yticks(range(0, 101, 25), [f"{tick}%" for tick in range(0, 101, 25)], fontsize=14)
    axes.minorticks_off()
    axes.grid(color="#dddddd")
    axes.set_title(f"{name.upper()}: a {'positive' if name == 'ppv' else 'negative'} is right", fontsize=19)
    axes.set_xlabel("Prevalence (log scale)", fontsize=15)


def _plot(panels: dict[str, Axes], curve: Curve, points: list[Fraction], colour: str, line: str, marker: str) -> None:
    """Draws one curve on both panels, with its band."""
    outcomes = {float(point): evaluate(at_prevalence(curve.scenario, point)) for point in points}
    # Intervals are slow, and every other point gives a smooth band.
    limits = {float(point): intervals(at_prevalence(curve.scenario, point)) for point in points[::2] + points[-1:]}
    own = evaluate(curve.scenario)
    label = f"{curve.name + ': ' if curve.name else ''}PPV {percent(own.ppv)}, NPV {percent(own.npv)}"
    for name, axes in panels.items():
        values = {x: value for x, outcome in outcomes.items() if (value := getattr(outcome, name)) is not None}
        axes.plot(
            list(values),
            [100 * float(value) for value in values.values()],
            color=colour,
            linestyle=line,
            linewidth=3,
            marker=marker,
            markersize=12,
            markevery=[index for index, x in enumerate(values) if x == float(own.prevalence)],
            clip_on=False,
            label=say.capital(f"{label} at {short_percent(own.prevalence)}"),
        )
        band = {x: found[name] for x, found in limits.items() if name in found}
        lows = [100 * float(interval.low) for interval in band.values()]
        highs = [100 * float(interval.high) for interval in band.values()]
        axes.fill_between(list(band), lows, highs, color=colour, alpha=0.18, linewidth=0)
