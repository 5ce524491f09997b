from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

import numpy as np
from django.core.management import CommandError

from core.commands import SparecastCommand, not_negative, number_option, positive, probability
from core.templatetags.formats import percent
from forecasting.demand import Positions, ReplacementLife, position_demands
from reliability.lifedata import Weibull

MOST_POSITIONS = 100_000
position_count = number_option(
    lambda n: n.is_integer() and 1 <= n <= MOST_POSITIONS,
    f"a whole number from 1 to {MOST_POSITIONS:,}",
)
spare_count = number_option(lambda n: n.is_integer() and n >= 0, "a whole number, 0 or more")


def age_list(text: str) -> list[float]:
    ages = [not_negative(age) for age in text.split(",")]
    if len(ages) > MOST_POSITIONS:
        raise ArgumentTypeError(f"give at most {MOST_POSITIONS:,} ages")
    return ages


class Command(SparecastCommand):
    help = "How many spares a Weibull life needs for a time with no resupply."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--beta", type=positive, required=True)
        parser.add_argument("--eta", type=positive, required=True)
        parser.add_argument("--duration", type=positive, required=True, help="in the unit of eta")
        fleet = parser.add_mutually_exclusive_group()
        fleet.add_argument("--positions", type=position_count, default=1, help="all new")
        fleet.add_argument("--ages", type=age_list, metavar="A,B,…")
        parser.add_argument("--service-level", type=probability, default=0.95, metavar="P")
        parser.add_argument("--spares", type=spare_count, metavar="K", help="rate this stock")
        parser.add_argument("--method", choices=["exact"], default="exact")
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        ages = np.array(options["ages"] or [0.0] * int(options["positions"]))
        ones = np.ones(len(ages), dtype=np.int64)
        try:
            life = ReplacementLife(Weibull(options["beta"], options["eta"]))
            positions = Positions(ages, ones.astype(float), ones, ones.astype(bool))
            demand = position_demands(life, positions, options["duration"]).total()
        except ValueError as error:
            raise CommandError(error) from error
        asked = options["spares"]
        spares = demand.stock_level(options["service_level"]) if asked is None else int(asked)
        chance = demand.chance_within(spares)
        if options["json"]:
            answer = {"spares": spares, "probability": chance, "expected_demand": demand.mean}
            self.write_json({**answer, "value": spares})
        else:
            rows = ("Spares", spares), ("Chance that they suffice", percent(chance))
            self.write_table([*rows, ("Expected demand", demand.mean)])
