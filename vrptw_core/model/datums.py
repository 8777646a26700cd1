"""China's shifted datums, GCJ-02 and BD-09, to and from WGS84. Points are rows of (longitude, latitude)."""

import numpy as np

from .geometry import Points

# The Krasovsky ellipsoid, on which GCJ-02 is defined.
_RADIUS_M = 6378245.0
_ECCENTRICITY_SQUARED = 0.00669342162296594323
_SOUTH_WEST, _NORTH_EAST = (72.004, 0.8293), (137.8347, 55.8271)


def to_gcj02(points: Points) -> Points:
    """Points outside the box around China are not shifted."""
    inside = ((points >= _SOUTH_WEST) & (points <= _NORTH_EAST)).all(axis=1, keepdims=True)
    return np.where(inside, points + _shift(points), points)


def from_gcj02(points: Points) -> Points:
    """The shift has no closed inverse, but it varies so slowly that three corrections leave under a centimetre."""
    guess = points
    for _ in range(3):
        guess = guess + points - to_gcj02(guess)
    return guess


def from_bd09(points: Points) -> Points:
    x, y = (points - (0.0065, 0.006)).T
    wave = np.pi * 3000 / 180
    radius = np.hypot(x, y) - 0.00002 * np.sin(y * wave)
    angle = np.arctan2(y, x) - 0.000003 * np.cos(x * wave)
    return from_gcj02(np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]))


def _shift(points: Points) -> Points:
    x, y = (points - (105.0, 35.0)).T

    def waves(along: Points, *terms: tuple[float, float]) -> Points:
        return 2 / 3 * np.sum([height * np.sin(np.pi * along / length) for height, length in terms], axis=0)

    shared = 0.1 * x * y + waves(x, (20, 1 / 6), (20, 1 / 2))
    east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * np.sqrt(np.abs(x)) + waves(x, (20, 1), (40, 3), (150, 12), (300, 30))
    north = 2 * x + 3 * y - 100 + 0.2 * (y * y + np.sqrt(np.abs(x))) + waves(y, (20, 1), (40, 3), (160, 12), (320, 30))
    latitude = np.radians(points[:, 1])
    squeeze = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    parallel = _RADIUS_M / np.sqrt(squeeze) * np.cos(latitude)
    meridian = _RADIUS_M * (1 - _ECCENTRICITY_SQUARED) / squeeze**1.5
    return np.degrees(np.column_stack([(east + shared) / parallel, (north + shared) / meridian]))
