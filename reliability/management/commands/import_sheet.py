from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from core.commands import SparecastCommand
from reliability.sheets.history import import_history


class Command(SparecastCommand):
    help = "Loads a CSV or XLSX sheet: all of its rows, or none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=["history"])
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--create-missing",
            action="store_true",
            help="make unknown sites, equipment, positions, parts and suppliers",
        )
        parser.add_argument("--dry-run", action="store_true", help="check, but save nothing")
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        summary = import_history(
            path=options["file"],
            create_missing=options["create_missing"],
            dry_run=options["dry_run"],
        )
        for notice in summary.notices:
            self.notice(notice)
        if options["dry_run"]:
            self.notice("This was a dry run: nothing was saved.")
        if options["json"]:
            self.write_json(asdict(summary))
            return
        self.write_table(
            [
                ("Rows read", summary.rows),
                *((f"New: {kind}", count) for kind, count in summary.created.items() if count),
                ("Installations closed", summary.closed),
                ("Rows already on record", summary.unchanged),
            ]
        )
