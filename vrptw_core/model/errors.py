"""The error that a planner can mend, and the check that most often raises it."""

import math
from numbers import Real


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy, and is fit to show as it is."""


def check_number(name: str, value: object, low: float | None = None, high: float | None = None) -> None:
    """Refuse anything but a finite number within the bounds. `None` means absent, and passes."""
    if value is None:
        return
    # The concrete types come first because the abstract check is slow over 100,000 customers.
    if isinstance(value, bool) or not isinstance(value, (float, int, Real)) or not math.isfinite(value):
        raise InputError(f"{name} must be a number, not {value!r}.")
    number = float(value)
    if low is not None and number < low:
        raise InputError(f"{name} must be at least {low:g}, not {number:g}.")
    if high is not None and number > high:
        raise InputError(f"{name} must be at most {high:,.10g}, not {number:,.10g}.")
