import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("inventory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Plan",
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
                    "aim",
                    models.CharField(
                        choices=[
                            ("budget", "The least downtime for a budget"),
                            ("availability", "The least capital for an availability"),
                            ("downtime", "The least capital for a downtime"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=6,
                        help_text="The budget; the availability as a share, such as 0.99; or machine-days a year.",
                        max_digits=21,
                        validators=[core.validators.not_negative],
                    ),
                ),
                (
                    "choose_warehouses",
                    models.BooleanField(
                        default=False,
                        help_text="Their running costs then count as capital.",
                        verbose_name="choose which local warehouses to keep",
                    ),
                ),
                (
                    "assume_centre",
                    models.BooleanField(
                        default=False,
                        help_text="A what-if: it supplies every warehouse that now buys for itself, in that warehouse's transfer days. Such a plan cannot be adopted.",
                        verbose_name="assume a central warehouse",
                    ),
                ),
                ("asked_at", models.DateTimeField(auto_now_add=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("ready", "Ready"),
                            ("failed", "Failed"),
                            ("adopted", "Adopted"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=20,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                ("error", models.TextField(blank=True)),
                (
                    "capital",
                    models.FloatField(help_text="The stock, and any running costs.", null=True),
                ),
                ("running_cost", models.FloatField(null=True)),
                ("transport_cost", models.FloatField(help_text="In a year.", null=True)),
                (
                    "backorders",
                    models.FloatField(help_text="Failures awaiting a part, on average.", null=True),
                ),
                ("machines", models.PositiveIntegerField(null=True)),
                (
                    "baseline_capital",
                    models.FloatField(
                        help_text="With every service level met, and the overrides then set.",
                        null=True,
                    ),
                ),
                ("baseline_backorders", models.FloatField(null=True)),
                (
                    "curve",
                    models.JSONField(default=list, help_text="Pairs of capital and backorders."),
                ),
                (
                    "layouts",
                    models.JSONField(
                        default=list, help_text="The best for each number of warehouses."
                    ),
                ),
                ("tried_all_layouts", models.BooleanField(default=True)),
                (
                    "closed",
                    models.JSONField(
                        default=list, help_text="The warehouses that it does not keep."
                    ),
                ),
                (
                    "left_out",
                    models.JSONField(
                        default=list, help_text="The parts not planned, with the reasons."
                    ),
                ),
                ("supply_routes", models.JSONField(default=dict)),
                ("adopted_at", models.DateTimeField(null=True)),
                (
                    "adopted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "asked_by",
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
            name="PlannedLevel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("level", models.PositiveIntegerField()),
                (
                    "level_then",
                    models.PositiveIntegerField(help_text="In force when the plan was made."),
                ),
                ("capital", models.FloatField()),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="inventory.part",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="levels",
                        to="planning.plan",
                    ),
                ),
                (
                    "warehouse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="inventory.warehouse",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
