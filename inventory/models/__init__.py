from inventory.models.catalogue import Defaults, LifeUnit, Part, PartVersion, Supplier
from inventory.models.stock import Movement, MovementKind, Order, PastIssue, Stock
from inventory.models.warehouses import SiteSupply, Warehouse

__all__ = [
    "Defaults",
    "LifeUnit",
    "Movement",
    "MovementKind",
    "Order",
    "Part",
    "PartVersion",
    "PastIssue",
    "SiteSupply",
    "Stock",
    "Supplier",
    "Warehouse",
]
