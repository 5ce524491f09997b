"""Which part stands in for which, once codes have changed."""

from collections.abc import Iterable

from inventory.models import Part


class Successors:
    def __init__(self) -> None:
        replaced = Part.objects.exclude(replaced_by=None).order_by()
        self._next: dict[int, int] = dict(replaced.values_list("pk", "replaced_by"))

    def latest(self, part: int) -> int:
        """The part at the end of its chain of replacements."""
        passed = {part}
        while (following := self._next.get(part)) and following not in passed:
            passed.add(part := following)
        return part

    def families(self, parts: Iterable[int]) -> dict[int, int]:
        """Each part whose demand falls to one of these, with that one. A replaced part has none."""
        current = {part for part in parts if part not in self._next}
        older = {part: last for part in self._next if (last := self.latest(part)) in current}
        return {part: part for part in current} | older
