"""A study's table as text."""

import pandas as pd

_DECIMALS = {"Vehicles": 1, "Unserved": 1, "Distance (km)": 1, "Silhouette": 3}
_MEASURES = ("Least", "Most", "Saving (%)", "Mean saving (%)", "Std. deviation", "Seconds a run")


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """Every cell as it should be read. What is absent is blank, and a yes-or-no column marks only the yeses."""
    return pd.DataFrame({name: [_cell(str(name), value) for value in column] for name, column in table.items()})


def table_text(table: pd.DataFrame) -> str:
    return "" if table.empty else as_text(table).to_string(index=False)


def _cell(column: str, value: object) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "" if column == "Best" else "no"
    if not isinstance(value, int | float):
        return str(value)
    if column.endswith(" cost") or column in _MEASURES:
        return f"{value:,.2f}"
    return f"{round(value, _DECIMALS.get(column, 10)):,.10g}"
