"""How large a file may be. Each limit is checked before the memory is spent."""

from dataclasses import dataclass

from core.sheets.errors import SheetError


@dataclass
class Limit:
    most: int
    unit: str

    def check(self, amount: int) -> None:
        if amount > self.most:
            raise SheetError(f"The file is over the limit of {self.most:,} {self.unit}.")


SIZE = Limit(500_000_000, "bytes")
UNPACKED = Limit(1_000_000_000, "bytes when unpacked")
ROWS = Limit(3_000_000, "rows")
COLUMNS = Limit(1_000, "columns")
ROW_LENGTH = Limit(1_000_000, "characters in a row")
CELLS = Limit(60_000_000, "cells in the columns that are used")
# A workbook's sheet is loaded whole, as a rectangle.
WORKBOOK_CELLS = Limit(20_000_000, "cells in a workbook's sheet")
