"""Straight-line distance, and a flat map in kilometres."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .problem import Coordinates

EARTH_RADIUS_KM = 6371.0088
Points = NDArray[np.float64]


def in_space(points: Points, coordinates: Coordinates) -> Points:
    """Places as vectors in km, whose plain distances rank as their straight lines do, across the date line too."""
    if coordinates == "planar":
        return points
    lon, lat = np.radians(points).T
    return EARTH_RADIUS_KM * np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def arc_km(chord: NDArray[np.float64], coordinates: Coordinates) -> NDArray[np.float64]:
    """The straight line on the ground for a distance between `in_space` vectors."""
    if coordinates == "planar":
        return chord
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / (2 * EARTH_RADIUS_KM), 1.0))


@dataclass(frozen=True)
class Projection:
    """Kilometres east and north of the middle of a day's places."""

    origin: Points
    km_per_unit: Points
    coordinates: Coordinates

    @classmethod
    def around(cls, points: Points, coordinates: Coordinates) -> "Projection":
        if coordinates == "planar":
            return cls(np.zeros(2), np.ones(2), coordinates)
        # A mean of directions, because the plain mean of 179.9 and -179.9 is half a world away.
        lon = np.angle(np.exp(1j * np.radians(points[:, 0])).mean(), deg=True)
        lat = points[:, 1].mean()
        km_per_degree = np.radians(EARTH_RADIUS_KM)
        return cls(np.array([lon, lat]), km_per_degree * np.array([np.cos(np.radians(lat)), 1.0]), coordinates)

    def to_km(self, points: Points) -> Points:
        return self._wrapped(points - self.origin) * self.km_per_unit

    def from_km(self, km: Points) -> Points:
        return self._wrapped(km / self.km_per_unit + self.origin)

    def _wrapped(self, points: Points) -> Points:
        if self.coordinates == "planar":
            return points
        return np.column_stack([(points[:, 0] + 180) % 360 - 180, points[:, 1]])
