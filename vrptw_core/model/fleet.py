"""Vehicle types."""

from dataclasses import dataclass

from .errors import InputError, check_number

LARGEST = 1e12


@dataclass(frozen=True, slots=True)
class VehicleType:
    """One row of a fleet table. What a row leaves out comes from the settings.

    With no `depot`, every depot has `count` of these vehicles.
    """

    name: str
    depot: str | None = None
    count: int | None = None
    capacity: float | None = None
    volume: float | None = None
    vehicle_cost: float | None = None
    km_cost: float | None = None
    max_km: float | None = None
    max_minutes: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError("Every vehicle type needs a name.")
        for column in ("count", "capacity", "volume", "vehicle_cost", "km_cost", "max_km", "max_minutes"):
            check_number(f"Vehicle type '{self.name}': {column}", getattr(self, column), 0, LARGEST)
        if self.count is not None and self.count != int(self.count):
            raise InputError(f"Vehicle type '{self.name}': count must be a whole number, not {self.count:g}.")


@dataclass(frozen=True, slots=True)
class Vehicle:
    """A vehicle type at one depot with every blank filled in. An absent limit is infinite."""

    name: str
    depot: str
    count: float
    capacity: float
    volume: float
    vehicle_cost: float
    km_cost: float
    max_km: float
    max_minutes: float
