"""Minutes after midnight of the first day, to and from what a planner writes."""

import re

from .errors import InputError

DAY = 1440
_HOURS = re.compile(r"\s*(\d{1,2})(?::([0-5]\d))?\s*[-\u2013]\s*(\d{1,2})(?::([0-5]\d))?\s*")


def clock(minutes: float | None) -> str:
    """510 gives "08:30", and 1500 gives "01:00 (+1 d)"."""
    if minutes is None:
        return ""
    days, rest = divmod(round(minutes), DAY)
    text = f"{rest // 60:02d}:{rest % 60:02d}"
    return f"{text} ({days:+d} d)" if days else text


def window_text(opens: float | None, closes: float | None) -> str:
    if opens is None:
        return "any time" if closes is None else f"by {clock(closes)}"
    return f"from {clock(opens)}" if closes is None else f"{clock(opens)}-{clock(closes)}"


def parse_hours(text: str) -> tuple[float, float]:
    """Read "08:00-18:00". A close at or before the opening lies on the next day."""
    match = _HOURS.fullmatch(text)
    if match:
        open_hour, open_minute, close_hour, close_minute = (int(part or 0) for part in match.groups())
        opens, closes = open_hour * 60 + open_minute, close_hour * 60 + close_minute
        if opens < DAY and closes <= DAY:
            return opens, closes if closes > opens else closes + DAY
    raise InputError(f"Depot hours must look like 08:00-18:00, not '{text}'.")
