"""Distributions of the number of spares used: arrays in, results out."""

from .distribution import Demand, pool
from .fleet import PositionDemands
from .forecast import monthly_demands, position_demands
from .inputs import Life, Positions, ReplacementLife
from .limits import DemandTooLargeError

__all__ = [
    "Demand",
    "DemandTooLargeError",
    "Life",
    "PositionDemands",
    "Positions",
    "ReplacementLife",
    "monthly_demands",
    "pool",
    "position_demands",
]
