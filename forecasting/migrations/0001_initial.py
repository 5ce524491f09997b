import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("inventory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "trigger",
                    models.CharField(
                        choices=[
                            ("change", "Change"),
                            ("nightly", "Nightly"),
                            ("command", "Command"),
                        ],
                        max_length=20,
                    ),
                ),
                ("method", models.CharField(default="weibull-scenarios/2", max_length=100)),
                ("started_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Backtest",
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
                (
                    "start",
                    models.DateField(
                        blank=True,
                        help_text="Empty: twelve windows before the end.",
                        null=True,
                        verbose_name="first cutoff",
                    ),
                ),
                (
                    "end",
                    models.DateField(
                        blank=True,
                        help_text="Empty: where the records end.",
                        null=True,
                        verbose_name="last day",
                    ),
                ),
                (
                    "horizon_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: each part's lead time plus review period.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(36500),
                        ],
                        verbose_name="days in a window",
                    ),
                ),
                (
                    "service_level",
                    models.FloatField(
                        blank=True,
                        help_text="Such as 0.95. Empty: each part's own.",
                        null=True,
                        validators=[core.validators.service_level],
                    ),
                ),
                ("requested_at", models.DateTimeField(auto_now_add=True)),
                ("steps", models.JSONField(blank=True, default=list)),
                ("steps_done", models.PositiveIntegerField(default=0)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("error", models.TextField(blank=True)),
                ("windows", models.JSONField(blank=True, default=list)),
                ("summary", models.JSONField(blank=True, default=list)),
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
            name="Recommendation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "evidence",
                    models.CharField(
                        choices=[
                            ("none", "No evidence yet"),
                            ("thin", "Thin evidence"),
                            ("fair", "Fair evidence"),
                            ("strong", "Strong evidence"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "from_issues",
                    models.BooleanField(
                        default=False,
                        help_text="No position is tracked, so it rests on the quantities issued.",
                    ),
                ),
                ("split", models.JSONField(default=dict)),
                ("failing_faster", models.JSONField(null=True)),
                ("as_of", models.DateField(help_text="Where the records end.")),
                (
                    "protection_days",
                    models.FloatField(help_text="Until a refill could arrive, with the review."),
                ),
                (
                    "wait_days",
                    models.FloatField(help_text="The mean wait for its source to have a unit."),
                ),
                ("is_pool", models.BooleanField(help_text="The level counts the units in repair.")),
                ("note", models.TextField(blank=True)),
                ("expected_demand", models.FloatField()),
                (
                    "stock_level",
                    models.BigIntegerField(help_text="A manager's override, or else as computed."),
                ),
                ("computed_level", models.BigIntegerField()),
                ("override_reason", models.TextField(blank=True)),
                (
                    "level_chance",
                    models.FloatField(help_text="The chance that the level suffices."),
                ),
                ("chance_with_less", models.FloatField(help_text="The same, with one unit fewer.")),
                ("on_hand", models.BigIntegerField()),
                ("on_order", models.BigIntegerField()),
                (
                    "arriving",
                    models.BigIntegerField(
                        help_text="On order, and due within the protection period."
                    ),
                ),
                ("in_repair", models.BigIntegerField()),
                ("backorders", models.BigIntegerField(help_text="Owed to waiting machines.")),
                (
                    "owed",
                    models.BigIntegerField(help_text="Needed by the warehouses that it supplies."),
                ),
                (
                    "transfer_quantity",
                    models.BigIntegerField(help_text="To bring from other warehouses."),
                ),
                (
                    "unmet",
                    models.BigIntegerField(help_text="Needed from its source, which lacks it."),
                ),
                ("order_quantity", models.BigIntegerField(help_text="To buy.")),
                (
                    "risk",
                    models.FloatField(
                        help_text="The chance of running out, if nothing more is ordered."
                    ),
                ),
                ("order_cost", models.DecimalField(decimal_places=2, max_digits=28, null=True)),
                ("sites", models.ManyToManyField(related_name="+", to="core.site")),
                (
                    "warehouse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.warehouse",
                    ),
                ),
            ],
            options={
                "ordering": ["-risk", "-backorders", "-expected_demand", "pk"],
            },
        ),
        migrations.CreateModel(
            name="ProposedTransfer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", models.BigIntegerField()),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.warehouse",
                    ),
                ),
                (
                    "recommendation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="transfers",
                        to="forecasting.recommendation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.BigIntegerField()),
                ("is_current", models.BooleanField(default=True)),
                ("computed_at", models.DateTimeField(auto_now_add=True)),
                ("life_unit", models.CharField(max_length=10)),
                ("service_level", models.FloatField()),
                ("horizon_days", models.FloatField()),
                ("assumed", models.JSONField(default=list)),
                ("allowances", models.BooleanField(default=True)),
                ("unit_cost", models.DecimalField(decimal_places=2, max_digits=14, null=True)),
                ("schemes", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="results",
                        to="inventory.part",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="forecasting.run",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="recommendation",
            name="result",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="recommendations",
                to="forecasting.result",
            ),
        ),
        migrations.CreateModel(
            name="Forecast",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_of", models.DateField(help_text="Where the records end.")),
                (
                    "evidence",
                    models.CharField(
                        choices=[
                            ("none", "No evidence yet"),
                            ("thin", "Thin evidence"),
                            ("fair", "Fair evidence"),
                            ("strong", "Strong evidence"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "from_issues",
                    models.BooleanField(
                        default=False,
                        help_text="No position is tracked, so it rests on the quantities issued.",
                    ),
                ),
                ("split", models.JSONField(default=dict)),
                ("failing_faster", models.JSONField(null=True)),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("own_fit", "This site's records"),
                            ("pooled_fit", "All sites' records"),
                            ("constant_rate", "A constant failure rate"),
                            ("supplier", "The supplier's mean life"),
                            ("assumed", "An assumed life"),
                            ("issues", "Its issue history"),
                            ("sites", "The sum of the sites"),
                        ],
                        max_length=20,
                    ),
                ),
                ("life", models.JSONField(default=dict)),
                (
                    "rate_today",
                    models.FloatField(
                        help_text="The failure rate today, as a multiple of the fitted one.",
                        null=True,
                    ),
                ),
                ("failure_chances", models.JSONField(default=dict)),
                ("positions", models.PositiveIntegerField()),
                ("expected_demand", models.FloatField()),
                ("stock_level", models.BigIntegerField()),
                ("quantiles", models.JSONField()),
                ("distribution", models.JSONField()),
                ("months", models.JSONField(default=list)),
                ("notes", models.JSONField(default=list)),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.site",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="forecasts",
                        to="forecasting.result",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Fit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_of", models.DateField(help_text="Where the records end.")),
                ("failures", models.PositiveIntegerField()),
                ("suspensions", models.PositiveIntegerField()),
                ("beta", models.FloatField(null=True)),
                ("beta_lower", models.FloatField(null=True)),
                ("beta_upper", models.FloatField(null=True)),
                ("eta", models.FloatField(null=True)),
                ("eta_lower", models.FloatField(null=True)),
                ("eta_upper", models.FloatField(null=True)),
                ("mean_life", models.FloatField(null=True)),
                ("pattern", models.CharField(blank=True, max_length=30)),
                ("thin_evidence", models.BooleanField()),
                ("reason", models.TextField(blank=True, help_text="Why there is no fit.")),
                ("notes", models.JSONField(default=list)),
                ("plot", models.JSONField(default=dict)),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.site",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fits",
                        to="forecasting.result",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Progress",
            fields=[
                (
                    "part",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="progress",
                        serialize=False,
                        to="inventory.part",
                    ),
                ),
                ("version", models.BigIntegerField(default=-1)),
                ("computed_at", models.DateTimeField(null=True)),
                ("refresh_due", models.BooleanField(default=False)),
                ("leased_until", models.DateTimeField(null=True)),
                ("starts", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("failed_attempts", models.PositiveIntegerField(default=0)),
                ("failed_version", models.BigIntegerField(default=-1)),
                ("retry_at", models.DateTimeField(null=True)),
                (
                    "leased_to",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="forecasting.run",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="recommendation",
            constraint=models.UniqueConstraint(
                models.F("result"), models.F("warehouse"), name="one_recommendation"
            ),
        ),
        migrations.AddIndex(
            model_name="forecast",
            index=models.Index(fields=["result", "site"], name="forecasting_result__3fc3b8_idx"),
        ),
        migrations.AddIndex(
            model_name="fit",
            index=models.Index(fields=["result", "site"], name="forecasting_result__dce7e9_idx"),
        ),
        migrations.AddConstraint(
            model_name="result",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_current", True)),
                fields=("part",),
                name="one_current_result",
            ),
        ),
    ]
