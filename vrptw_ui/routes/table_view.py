"""One of a plan's tables on the page, with its numbers kept as numbers so that they sort."""

from typing import Any

import pandas as pd
import streamlit as st

from vrptw_core.reports import tables


def show_table(table: pd.DataFrame, **options: Any) -> None:
    formats = {label: f"%,.{places}f" for label, places in tables.DECIMALS.items()}
    config = {label: st.column_config.NumberColumn(format=formats[label]) for label in table if label in formats}
    config |= {label: st.column_config.NumberColumn(format="%.0f%%") for label in tables.SHARE_COLUMNS}
    percents = {label: 100 * table[label] for label in tables.SHARE_COLUMNS if label in table}
    shown = tables.with_clock_times(table).assign(**percents)
    st.dataframe(shown, hide_index=True, column_config=config, placeholder="", **options)
