"""Stock levels, pooling and orders: arrays in, results out."""

from .ordering import order_quantity
from .supply import Scheme, SupplyComparison, compare_supply

__all__ = ["Scheme", "SupplyComparison", "compare_supply", "order_quantity"]
