from django.utils.translation import gettext


def min_max(reorder_point: int, maximum: int) -> str:
    """For the middle of a sentence."""
    if not maximum:
        return gettext("not stocked")
    return gettext("reorder point {low:,} and maximum {high:,}").format(
        low=reorder_point, high=maximum
    )
