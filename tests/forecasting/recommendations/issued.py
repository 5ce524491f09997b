from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from dateutil.relativedelta import relativedelta
from django.core.management import call_command
from django.utils import timezone


def issue_monthly(part, site, quantities):
    """Imports a month's figure for each quantity. The last is that of last month."""
    rows = ["site,part,month,quantity"]
    for back, quantity in enumerate(reversed(quantities), start=1):
        month = timezone.localdate() - relativedelta(months=back)
        rows.append(f"{site.code},{part.code},{month:%Y-%m},{quantity}")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "issues.csv"
        path.write_text("\n".join(rows))
        call_command("import_sheet", "issues", path, stdout=StringIO(), stderr=StringIO())
