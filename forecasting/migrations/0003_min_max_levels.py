from decimal import Decimal
from typing import Any

import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.validators
import inventory.models.prices


def keep_the_present_rule(apps: Any, schema_editor: Any) -> None:
    """A plant that has parts already goes on by service level, until a manager chooses a goal."""
    database = schema_editor.connection.alias
    if apps.get_model("inventory", "Part").objects.using(database).exists():
        policies = apps.get_model("forecasting", "StockPolicy").objects.using(database)
        policies.create(pk=1, goal="service_level")
    results = apps.get_model("forecasting", "Result").objects.using(database)
    service_level = results.filter(pk=models.OuterRef("result")).values("service_level")
    apps.get_model("forecasting", "Recommendation").objects.using(database).update(
        reorder_point=models.F("stock_level") - 1,
        computed_reorder_point=models.F("computed_level") - 1,
        accepted_risk=1 - models.Subquery(service_level),
    )


class Migration(migrations.Migration):
    dependencies = [
        ("forecasting", "0002_sources_of_demand"),
        ("inventory", "0006_prices_below_a_cent"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="StockPolicy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "goal",
                    models.CharField(
                        choices=[
                            ("fill_rate", "A fill rate, with the least cost"),
                            ("budget", "A budget, with the best service"),
                            ("least_cost", "The least cost, shortages included"),
                            ("service_level", "Each part's service level, whatever it costs"),
                        ],
                        default="fill_rate",
                        max_length=20,
                        verbose_name="goal",
                    ),
                ),
                (
                    "fill_rate",
                    models.FloatField(
                        default=0.95,
                        help_text="The share of all requests to meet in full and at once, such as 0.95.",
                        validators=[core.validators.service_level],
                        verbose_name="fill rate",
                    ),
                ),
                (
                    "budget",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="The mean value on the shelves, including what you already hold.",
                        max_digits=18,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="budget",
                    ),
                ),
                (
                    "shortage_cost",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("100"),
                        help_text="For the least cost: of one unfilled request for a part of criticality 1.",
                        max_digits=18,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a shortage",
                    ),
                ),
                (
                    "holding_rate",
                    models.FloatField(
                        default=0.2,
                        help_text="What a year on the shelf costs, as a share of the price, such as 0.2.",
                        validators=[
                            core.validators.positive,
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="holding rate",
                    ),
                ),
                (
                    "order_cost",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("25"),
                        help_text="Of placing and receiving one order, for parts that state none.",
                        max_digits=18,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="order cost",
                    ),
                ),
                (
                    "high_floor",
                    models.FloatField(
                        default=0.6,
                        help_text="The least fill rate of each such part. Above 0, they are always stocked.",
                        validators=[
                            core.validators.not_negative,
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="floor for high criticality",
                    ),
                ),
                (
                    "medium_floor",
                    models.FloatField(
                        default=0,
                        validators=[
                            core.validators.not_negative,
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="floor for medium criticality",
                    ),
                ),
                (
                    "low_floor",
                    models.FloatField(
                        default=0,
                        validators=[
                            core.validators.not_negative,
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="floor for low criticality",
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("price", models.FloatField(editable=False, null=True)),
                ("reached_value", models.FloatField(editable=False, null=True)),
                ("reached_fill_rate", models.FloatField(editable=False, null=True)),
                ("settled_at", models.DateTimeField(editable=False, null=True)),
            ],
        ),
        migrations.AddField(
            model_name="recommendation",
            name="accepted_risk",
            field=models.FloatField(
                default=0.05,
                help_text="The most that the service level or the reorder point allows.",
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="change",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="computed_reorder_point",
            field=models.BigIntegerField(default=-1),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="downtime_cost",
            field=models.FloatField(help_text="For each day that a request waits.", null=True),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="fill_rate",
            field=models.FloatField(
                help_text="The share of requests met in full at once. For a centre with none of its own, that of the stores' requests, had they come straight to it.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="fill_rate_floor",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="lead_time_days",
            field=models.FloatField(help_text="Of a purchase.", null=True),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="lead_time_deviation",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="lead_time_orders",
            field=models.PositiveIntegerField(
                default=0,
                help_text="The received orders that it was learnt from; 0 if it is as stated.",
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="mean_stock",
            field=models.FloatField(help_text="Units on the shelf, over time.", null=True),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="more_pays_from",
            field=models.FloatField(
                help_text="The same, for one more usual request above the maximum.", null=True
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="planned",
            field=models.BigIntegerField(default=0, help_text="Of both levels, for planned work."),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="reorder_point",
            field=models.BigIntegerField(
                default=-1, help_text="Order at or below this position. It is -1 if not stocked."
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="requests_per_year",
            field=models.FloatField(default=0, help_text="From the sites that it serves."),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="settled_by",
            field=models.CharField(
                choices=[
                    ("goal", "The store's goal"),
                    ("downtime_cost", "Its downtime cost"),
                    ("floor", "Its floor"),
                    ("no_price", "Its service level, as it has no price"),
                    ("service_level", "Its service level"),
                    ("hand", "Set by hand"),
                    ("no_forecast", "No use is forecast here"),
                    ("not_needed", "Replaced or inactive"),
                ],
                default="service_level",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="stocking_pays_from",
            field=models.FloatField(
                help_text="The cost of a day's wait at which it pays to stock the part at all.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="used_up_per_year",
            field=models.FloatField(
                default=0, help_text="Units that those requests take; of a pool, only the scrapped."
            ),
        ),
        migrations.AddField(
            model_name="recommendation",
            name="waiting_days",
            field=models.FloatField(default=0, help_text="Of all those requests, in a year."),
        ),
        migrations.AlterField(
            model_name="result",
            name="unit_cost",
            field=inventory.models.prices.PriceField(decimal_places=6, max_digits=18, null=True),
        ),
        migrations.CreateModel(
            name="LevelExport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(unique=True)),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("taken_back_at", models.DateTimeField(null=True)),
                (
                    "made_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "taken_back_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "min/max export",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Replay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("lease", models.UUIDField(editable=False, null=True)),
                ("leased_until", models.DateTimeField(editable=False, null=True)),
                ("attempts", models.PositiveIntegerField(default=0, editable=False)),
                ("start", models.DateField()),
                ("end", models.DateField()),
                ("days", models.JSONField()),
                ("quiet_days", models.PositiveIntegerField()),
                (
                    "settings",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder),
                ),
                ("at_present_fill_rate", models.BooleanField()),
                ("with_service_level", models.BooleanField()),
                ("requested_at", models.DateTimeField(auto_now_add=True)),
                ("catalogue", models.JSONField(null=True)),
                ("progress", models.FloatField(default=0)),
                ("finished_at", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
                ("rows", models.JSONField(default=list)),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ReplayBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("parts", models.JSONField()),
                ("cases", models.JSONField(null=True)),
                (
                    "replay",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="batches",
                        to="forecasting.replay",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AcceptedChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("old_min", models.IntegerField(null=True)),
                ("old_max", models.IntegerField(null=True)),
                ("new_min", models.PositiveIntegerField()),
                ("new_max", models.PositiveIntegerField()),
                ("reason", models.TextField()),
                ("accepted_at", models.DateTimeField(auto_now_add=True)),
                (
                    "accepted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="inventory.part",
                        verbose_name="part",
                    ),
                ),
                (
                    "warehouse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="inventory.warehouse",
                        verbose_name="warehouse",
                    ),
                ),
                (
                    "export",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="forecasting.levelexport",
                    ),
                ),
            ],
            options={
                "verbose_name": "accepted min/max change",
                "ordering": ["part__code", "warehouse__code"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("part"),
                        models.F("warehouse"),
                        condition=models.Q(("export", None)),
                        name="one_waiting_change",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SupplyLadder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("warehouses", models.JSONField()),
                ("planned", models.JSONField()),
                ("requests", models.FloatField()),
                ("order_cost", models.FloatField(default=0)),
                ("downtime_cost", models.FloatField(default=0)),
                ("weight", models.FloatField(default=1)),
                ("table_bytes", models.BinaryField()),
                ("shelf_bytes", models.BinaryField()),
                ("present_levels", models.JSONField(null=True)),
                ("present_bytes", models.BinaryField(null=True)),
                ("past_requests", models.PositiveIntegerField(default=0)),
                ("past_filled", models.PositiveIntegerField(default=0)),
                ("lowest_price", models.FloatField(default=-1e300)),
                ("highest_price", models.FloatField(default=1e300)),
                ("decision", models.JSONField(default=dict)),
                ("standing", models.JSONField(default=dict)),
                ("is_settled", models.BooleanField(db_index=True, default=False)),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ladders",
                        to="inventory.part",
                    ),
                ),
                (
                    "warehouse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="inventory.warehouse",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        models.F("part"), models.F("warehouse"), name="one_ladder"
                    )
                ],
            },
        ),
        migrations.RunPython(keep_the_present_rule, migrations.RunPython.noop),
    ]
