from argparse import ArgumentParser
from functools import partial
from typing import Any
from uuid import uuid4

from core.commands import SparecastCommand, moment
from core.processes import map_on_cores
from core.templatetags.formats import percent
from forecasting.backtest.replay import METHODS, in_order, replay, summarize
from forecasting.backtest.steps import plan_steps

PARTS_FOR_A_PROCESS = 100


class Command(SparecastCommand):
    help = "Replays the history with no hindsight, and scores the levels. Stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--from", type=moment, metavar="DATE", help="the first cutoff; default: 12 windows back"
        )
        parser.add_argument(
            "--to", type=moment, metavar="DATE", help="default: where the records end"
        )
        self.add_promise_options(parser)
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        steps = plan_steps(options["from"], options["to"], options["horizon_days"])
        replay_step = partial(
            replay,
            service_level=options["service_level"],
            is_complete=bool(options["to"]),
            name=uuid4().hex,
        )
        parts = len({part for step in steps for part in step["parts"]})
        done = map_on_cores(replay_step, steps, most=parts // PARTS_FOR_A_PROCESS)
        windows = in_order([window for some in done for window in some])
        summary = summarize(windows)
        if not windows:
            self.notice("There is nothing to replay: no whole window has a part in use.")
        if options["json"]:
            self.write_json({"windows": windows, "summary": summary})
        elif windows:
            parts = len({window["part"] for window in windows})
            self.stdout.write(f"Windows: {len(windows):,}. Parts: {parts:,}.")
            rows = [
                (
                    str(METHODS[r["method"]]),
                    percent(r["coverage"]),
                    r["pinball_loss"],
                    r["mean_stock"],
                )
                for r in summary
            ]
            self.write_table([("Method", "Covered", "Pinball loss", "Mean stock"), *rows])
