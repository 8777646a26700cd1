"""What the agents write down."""

from typing import Literal, NamedTuple

Kind = Literal["queue", "load", "depart", "arrive", "wait", "serve", "leave", "return"]


class Event(NamedTuple):
    """`vehicle` is the route's name. `place` is a customer's id from "arrive" to "leave", and otherwise the depot's.

    `km` is the leg that ends here. "load" and "serve" mark the start of loading and of service.
    """

    time: float
    vehicle: str
    kind: Kind
    place: str
    km: float = 0.0
