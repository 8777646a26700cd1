"""Users' text stays text, although Streamlit reads labels and messages as Markdown."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from vrptw_core.model.errors import InputError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def plain(text: object) -> str:
    """Markdown that shows `text` as it was typed."""
    return _PUNCTUATION.sub(r"\\\g<0>", str(text)).replace("\n", "  \n")


def show_error(error: object) -> None:
    st.error(plain(error), icon=":material/error:")


@contextmanager
def errors_shown() -> Iterator[None]:
    """Show bad input as a message, and go on with the page after the block."""
    try:
        yield
    except InputError as error:
        show_error(error)
