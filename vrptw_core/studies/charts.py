"""Pictures of scenarios, sweeps and comparisons."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from ..reports.palette import COST_PARTS, HUES, LATE
from .comparison import ALGORITHMS, Comparison
from .factors import Axis, value_text
from .scenarios import Scenarios, cost_table
from .sweep import Sweep

HEIGHT = 300
NAME_PIXELS = 260
# Beyond this ratio of the first cost to the last, a linear axis would hide where the curves end.
LOG_RATIO = 5
_COST = alt.Axis(format=",~r", labelOverlap=True)
# A name stands above its own row, where a long one takes no room from the marks.
_NAMES_ABOVE = alt.Axis(
    title=None, labelAlign="left", labelPadding=0, labelOffset=-20, labelLimit=2 * NAME_PIXELS, maxExtent=0
)


def cost_split_chart(plans: Scenarios) -> alt.Chart:
    parts = cost_table(plans).melt(["Scenario"], list(COST_PARTS), "Part", "Cost").reset_index()
    colours = alt.Scale(domain=list(COST_PARTS), range=list(COST_PARTS.values()))
    return (
        alt.Chart(parts, height=HEIGHT)
        .mark_bar(size=22)
        .encode(
            x=alt.X("Cost:Q", axis=_COST),
            y=alt.Y("Scenario:N", sort=None, axis=_NAMES_ABOVE, scale=alt.Scale(paddingInner=0.5, paddingOuter=0.5)),
            color=alt.Color("Part:N", scale=colours, legend=alt.Legend(title=None, orient="top")),
            order="index:Q",
            tooltip=["Scenario:N", "Part:N", alt.Tooltip("Cost:Q", format=",.2f")],
        )
    )


def curves_chart(curves: pd.DataFrame, searches: Sequence[str], along: str) -> alt.Chart:
    """The best cost so far of each search and run, `along` one of the table's columns."""
    is_log = curves["Best cost"].max() > LOG_RATIO * curves["Best cost"].min() > 0
    scale = alt.Scale(type="log" if is_log else "linear", zero=False, nice=False, padding=10)
    title = "Best cost (log scale)" if is_log else "Best cost"
    legend = alt.Legend(title=None, orient="top", columns=3 if len(searches) == 3 else 2, labelLimit=NAME_PIXELS)
    return (
        alt.Chart({"values": curves.to_dict("records")}, height=HEIGHT)
        .mark_line(interpolate="step-after", strokeWidth=2 if curves["Run"].nunique() == 1 else 1.2)
        .encode(
            x=alt.X(f"{along}:Q"),
            y=alt.Y("Best cost:Q", title=title, scale=scale, axis=alt.Axis(format=",~r", tickCount=5)),
            color=alt.Color("Search:N", scale=_colours(searches), legend=legend),
            detail="Run:N",
            tooltip=["Search:N", "Generation:Q", alt.Tooltip("Best cost:Q", format=",.2f")],
        )
    )


def comparison_chart(comparison: Comparison) -> alt.LayerChart:
    """A dot for each run's final cost, and a bar at their mean."""
    rows = [{"Algorithm": run.algorithm, "Seed": run.seed, "Cost": run.share().cost} for run in comparison.runs]
    runs = alt.Chart().encode(
        y=alt.Y("Algorithm:N", scale=alt.Scale(domain=list(ALGORITHMS)), axis=_NAMES_ABOVE),
        color=alt.Color("Algorithm:N", scale=_colours(ALGORITHMS), legend=None),
    )
    x: dict[str, Any] = {
        "title": "Final cost: runs and mean",
        "scale": alt.Scale(zero=False, padding=15),
        "axis": _COST,
    }
    tooltip = ["Algorithm:N", "Seed:O", alt.Tooltip("Cost:Q", format=",.2f")]
    return alt.layer(
        runs.mark_circle(size=90, opacity=0.6).encode(x=alt.X("Cost:Q", **x), tooltip=tooltip),
        runs.mark_tick(size=24, thickness=3, opacity=1).encode(x=alt.X("mean(Cost):Q", **x)),
        data={"values": rows},
    ).properties(height=HEIGHT)


def sweep_chart(sweep: Sweep) -> alt.LayerChart:
    """A line with its spread for one factor, a heat map for two. The axes hold every value from the first run on."""
    best = sweep.best
    rows = [
        {
            **{f"axis{n}": _on_axis(axis, point.values[axis.name], sweep) for n, axis in enumerate(sweep.design.axes)},
            "Tried": point.label, "mean": point.cost.mean, "Least": point.cost.least, "Most": point.cost.most,
            "Vehicles": round(point.vehicles, 1), "Unserved": round(point.unserved, 1), "Runs": point.cost.runs,
            "best": point == best,
        }
        for point in sweep.points
    ]  # fmt: skip
    money = [alt.Tooltip(f"{name}:Q", format=",.2f") for name in ("Least", "Most")]
    tooltip = ["Tried:N", alt.Tooltip("mean:Q", title="Mean cost", format=",.2f"), *money]
    points = alt.Chart().encode(tooltip=[*tooltip, "Vehicles:Q", "Unserved:Q", "Runs:Q"])
    layers = _line(points, sweep) if len(sweep.design.axes) == 1 else _heat_map(points, sweep)
    return alt.layer(*layers, data={"values": rows}).properties(height=HEIGHT)


def _line(points: alt.Chart, sweep: Sweep) -> list[Any]:
    (axis,) = sweep.design.axes
    if _is_scale(axis, sweep):
        scale = alt.Scale(domain=[min(axis.values), max(axis.values)], padding=45, nice=False)
        x = alt.X("axis0:Q", title=axis.title, scale=scale, axis=alt.Axis(values=list(axis.values), format=",~r"))
    else:
        x = alt.X("axis0:N", title=axis.title, scale=_categories(axis), axis=alt.Axis(labelAngle=0))
    title = "Cost with depots" if sweep.design.depot_cost else "Cost"
    y: dict[str, Any] = {"title": f"{title}: mean and range", "scale": alt.Scale(zero=False, padding=30), "axis": _COST}
    points = points.encode(x=x, y=alt.Y("mean:Q", **y))
    spread = points.encode(y=alt.Y("Least:Q", **y), y2="Most:Q")
    short = points.transform_filter("datum.Unserved > 0").transform_calculate(note="datum.Unserved + ' unserved'")
    best = points.transform_filter("datum.best").transform_calculate(note="'Best: ' + format(datum.mean, ',.2f')")
    return [
        spread.mark_area(color=HUES[0], opacity=0.15),
        spread.mark_rule(color=HUES[0]),
        points.mark_line(color=HUES[0]),
        points.mark_circle(color=HUES[0], size=70, opacity=1),
        short.mark_point(color=LATE, shape="diamond", size=140, filled=True, opacity=1),
        short.mark_text(color=LATE, dy=-18, fontSize=12).encode(text="note:N"),
        best.mark_point(color=HUES[2], size=330, strokeWidth=3),
        best.mark_text(color=HUES[2], dy=21, fontSize=12, fontWeight="bold").encode(text="note:N"),
    ]


def _heat_map(points: alt.Chart, sweep: Sweep) -> list[Any]:
    across, up = sweep.design.axes
    cells = points.encode(
        x=alt.X("axis0:N", title=across.title, scale=_categories(across), axis=alt.Axis(labelAngle=0)),
        y=alt.Y("axis1:N", title=up.title, scale=_categories(up, reverse=True)),
    )
    # Both ends are light enough for dark text. A plan that serves fewer is cheap for the wrong reason, so it is grey.
    shade = alt.Color("mean:Q", title="Mean cost", scale=alt.Scale(range=["#fdf3d9", "#e69f00"], zero=False))
    shade.legend = alt.Legend(format=",~r")
    fewest = f"datum.Unserved <= {round(min((point.unserved for point in sweep.points), default=0), 1)}"
    note = "format(datum.mean, datum.mean < 1000 ? ',.2f' : ',.0f')"
    note += " + (datum.Unserved ? '|' + datum.Unserved + ' unserved' : '')"
    return [
        cells.mark_rect(color="#c9ced6"),
        cells.mark_rect().encode(color=shade).transform_filter(fewest),
        cells.mark_rect(fill=None, stroke=HUES[2], strokeWidth=4).transform_filter("datum.best"),
        cells.mark_text(color="#111827", fontSize=12, lineBreak="|", dy=alt.expr("datum.Unserved ? -6 : 0"))
        .encode(text="note:N")
        .transform_calculate(note=note),
    ]


def _is_scale(axis: Axis, sweep: Sweep) -> bool:
    return len(sweep.design.axes) == 1 and len(axis.values) > 1 and not isinstance(axis.values[0], str | bool)


def _on_axis(axis: Axis, value: Any, sweep: Sweep) -> Any:
    return value if _is_scale(axis, sweep) else value_text(axis.name, value)


def _categories(axis: Axis, reverse: bool = False) -> alt.Scale:
    return alt.Scale(domain=[value_text(axis.name, value) for value in sorted(axis.values, reverse=reverse)])


def _colours(names: Sequence[str]) -> alt.Scale:
    return alt.Scale(domain=list(names), range=list(HUES[: len(names)]))
