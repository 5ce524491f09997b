"""Times the import of a simulated history against a bare `bulk_create` of the same stays.

The times are processor time. Run: python -m tests.imports.benchmark ROWS [STAYS_IN_A_POSITION]
"""

import os
import random
import resource
import sys
import time
from datetime import UTC, datetime, timedelta

import django


def stays(rows, in_a_position):
    draw = random.Random(1)
    for number in range(rows):
        place, turn = divmod(number, in_a_position)
        if not turn:
            start = datetime(2005, 1, 1, tzinfo=UTC) + timedelta(minutes=draw.randrange(10**6))
        end = start + timedelta(minutes=draw.randrange(1, 300_000))
        yield place, start, end if turn < in_a_position - 1 else None
        start = end


def main(rows, in_a_position=10):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import transaction

    from core.batches import batches
    from imports.choices import Choices
    from imports.importer import Importer
    from imports.kinds import KINDS
    from imports.models import Import
    from reliability.models import Installation

    call_command("migrate", verbosity=0)
    path = settings.SPARECAST_HOME / "history.csv"
    with path.open("w") as file:
        file.write("site,equipment,position,part,installed,removed,reason\n")
        for place, start, end in stays(rows, in_a_position):
            ending = f"{end:%Y-%m-%d %H:%M},failure" if end else ","
            machine = place // 10
            codes = f"S{machine % 5},M{machine},p{place % 10},P{place % 1000}"
            file.write(f"{codes},{start:%Y-%m-%d %H:%M},{ending}\n")

    began = time.process_time()
    with path.open("rb") as file:
        importer = Importer(KINDS["history"], file, Choices(create_missing=True))
        importer.check()
        checked = time.process_time()
        importer.save(Import())
    saved = time.process_time()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"import {saved - began:.1f} s, locked {saved - checked:.1f} s, peak {peak:.0f} MB")

    del importer
    names = ["position_id", "site_id", "part_id", "installed_at", "observed_from", "removed_at"]
    values = list(Installation.objects.order_by("pk").values(*names, "reason"))
    Installation.objects.all().delete()
    began = time.process_time()
    with transaction.atomic():
        for batch in batches(values, 2000):
            Installation.objects.bulk_create(Installation(**row) for row in batch)
    print(f"bulk_create {time.process_time() - began:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
