"""How much to order."""


def order_quantity(
    *, level: int, on_hand: int, arriving: int, backorders: int, pack_size: int, minimum: int = 1
) -> int:
    """level − on hand − arriving + backorders, at least 0, raised to the minimum and whole packs.

    `arriving` counts only what is due within the protection period. `on_hand` may be negative,
    as it is when an issue is booked before its receipt.
    """
    if pack_size < 1:
        raise ValueError("The pack size must be at least 1.")
    if min(level, arriving, backorders) < 0:
        raise ValueError("The level, the units arriving and the backorders cannot be negative.")
    shortfall = max(level - on_hand - arriving + backorders, 0)
    return -(-max(shortfall, minimum) // pack_size) * pack_size if shortfall else 0
