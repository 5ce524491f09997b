import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import core.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Defaults",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "service_level",
                    models.FloatField(
                        default=0.95,
                        help_text="The chance of not running out, such as 0.95 for 95%.",
                        validators=[core.validators.service_level],
                        verbose_name="service level",
                    ),
                ),
                (
                    "lead_time_days",
                    models.PositiveIntegerField(
                        default=30,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="lead time (days)",
                    ),
                ),
                (
                    "review_period_days",
                    models.PositiveIntegerField(
                        default=7,
                        help_text="The time between two looks at the stock.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="review period (days)",
                    ),
                ),
                (
                    "currency",
                    models.CharField(
                        blank=True,
                        help_text="Such as EUR. A label only.",
                        max_length=10,
                        verbose_name="currency",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Part",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                ("code", models.CharField(max_length=100, unique=True, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("repairable", models.BooleanField(default=False, verbose_name="repairable")),
                (
                    "life_unit",
                    models.CharField(
                        choices=[
                            ("hours", "hours"),
                            ("km", "km"),
                            ("cycles", "cycles"),
                            ("days", "days"),
                        ],
                        default="hours",
                        help_text="What its age is counted in.",
                        max_length=10,
                        verbose_name="life unit",
                    ),
                ),
                (
                    "unit_of_measure",
                    models.CharField(default="pcs", max_length=20, verbose_name="unit of measure"),
                ),
                (
                    "unit_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="unit cost",
                    ),
                ),
                (
                    "lead_time_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: the plant's default.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="lead time (days)",
                    ),
                ),
                (
                    "review_period_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: the plant's default.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="review period (days)",
                    ),
                ),
                (
                    "service_level",
                    models.FloatField(
                        blank=True,
                        help_text="The chance of not running out, such as 0.95. Empty: the plant's default.",
                        null=True,
                        validators=[core.validators.service_level],
                        verbose_name="service level",
                    ),
                ),
                (
                    "pack_size",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="pack size",
                    ),
                ),
                (
                    "warranty_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(36500)],
                        verbose_name="warranty (days)",
                    ),
                ),
                (
                    "supplier_mean_life",
                    models.FloatField(
                        blank=True,
                        help_text="In the life unit. Used until the records can speak for themselves.",
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="supplier's mean life",
                    ),
                ),
                (
                    "planned_replacement_age",
                    models.FloatField(
                        blank=True,
                        help_text="In the life unit, if it is replaced at a fixed age.",
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="planned replacement age",
                    ),
                ),
                (
                    "use_allowances",
                    models.BooleanField(
                        default=True,
                        help_text="Without this, the fit is taken as the truth, and the level is often too low.",
                        verbose_name="allow for thin data and drift",
                    ),
                ),
                (
                    "criticality",
                    models.FloatField(
                        default=1,
                        help_text="How much a wait for it weighs in a plan; 1 for an ordinary part.",
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(100),
                            core.validators.positive,
                        ],
                        verbose_name="criticality",
                    ),
                ),
                (
                    "repair_days",
                    models.FloatField(
                        blank=True,
                        help_text="From removal until it is back in stock. Used until the records can tell.",
                        null=True,
                        validators=[
                            core.validators.positive,
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="days for a central repair",
                    ),
                ),
                (
                    "local_repair_days",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            core.validators.positive,
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="days for a local repair",
                    ),
                ),
                (
                    "local_repair_share",
                    models.FloatField(
                        default=0,
                        help_text="Of the units that can be repaired.",
                        validators=[core.validators.share],
                        verbose_name="local repair share",
                    ),
                ),
                (
                    "scrap_share",
                    models.FloatField(
                        default=0,
                        help_text="Of the units removed.",
                        validators=[core.validators.share],
                        verbose_name="scrap share",
                    ),
                ),
                (
                    "repair_crews",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="How many units can be worked on at once. Empty: as many as come.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="repair crews",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Supplier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                ("code", models.CharField(max_length=100, unique=True, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
            ],
            options={
                "ordering": ["code"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                ("received", models.PositiveIntegerField(default=0, verbose_name="received")),
                ("due_on", models.DateField(verbose_name="due on")),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="Such as the order number.",
                        max_length=100,
                        verbose_name="reference",
                    ),
                ),
                ("cancelled", models.BooleanField(default=False, verbose_name="cancelled")),
                ("placed_at", models.DateTimeField(auto_now_add=True, verbose_name="placed at")),
                (
                    "placed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="placed by",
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
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="inventory.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="PartVersion",
            fields=[
                (
                    "part",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="version",
                        serialize=False,
                        to="inventory.part",
                    ),
                ),
                ("number", models.PositiveBigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Movement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("receipt", "Receipt"),
                            ("issue", "Issue"),
                            ("return", "Return"),
                            ("count", "Count"),
                            ("transfer_out", "Transfer out"),
                            ("transfer_in", "Transfer in"),
                            ("refurbished", "Back from repair"),
                            ("reversal", "Reversal"),
                            ("count_adjustment", "Count adjustment"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "change",
                    models.BigIntegerField(
                        help_text="What it adds to the balance; negative for an issue.",
                        verbose_name="change",
                    ),
                ),
                (
                    "counted",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="counted"),
                ),
                ("occurred_at", models.DateTimeField(verbose_name="occurred at")),
                ("note", models.CharField(blank=True, max_length=300, verbose_name="note")),
                (
                    "recorded_at",
                    models.DateTimeField(auto_now_add=True, verbose_name="recorded at"),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversal",
                        to="inventory.movement",
                        verbose_name="reverses",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        help_text="The site that used the part.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="core.site",
                        verbose_name="site",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="inventory.order",
                        verbose_name="order",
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
            ],
            options={
                "ordering": ["-occurred_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="ReceivedSerial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("serial", models.CharField(db_index=True, max_length=100)),
                (
                    "movement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="serials",
                        to="inventory.movement",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="part",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="inventory.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.CreateModel(
            name="Warehouse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                ("code", models.CharField(max_length=100, unique=True, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "transfer_days",
                    models.FloatField(
                        default=2,
                        help_text="How long goods from another warehouse take to arrive here.",
                        validators=[
                            core.validators.not_negative,
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="transfer days",
                    ),
                ),
                (
                    "transfer_cost",
                    models.DecimalField(
                        decimal_places=2,
                        default=0,
                        help_text="For each unit brought here.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="transfer cost",
                    ),
                ),
                (
                    "running_cost",
                    models.DecimalField(
                        decimal_places=2,
                        default=0,
                        help_text="The capital that keeping it open takes, apart from its stock. Used in plans.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="running cost",
                    ),
                ),
                (
                    "supplied_by",
                    models.ForeignKey(
                        blank=True,
                        help_text="A central warehouse, if any.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supplies",
                        to="inventory.warehouse",
                        verbose_name="supplied by",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SiteSupply",
            fields=[
                (
                    "site",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="supply",
                        serialize=False,
                        to="core.site",
                    ),
                ),
                (
                    "warehouse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="served",
                        to="inventory.warehouse",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="order",
            name="source",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inventory.warehouse",
                verbose_name="source",
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="warehouse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="inventory.warehouse",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddField(
            model_name="movement",
            name="warehouse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="inventory.warehouse",
                verbose_name="warehouse",
            ),
        ),
        migrations.CreateModel(
            name="LevelOverride",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                (
                    "level",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(1000000000)],
                        verbose_name="level",
                    ),
                ),
                ("reason", models.CharField(max_length=300, verbose_name="reason")),
                ("set_at", models.DateTimeField(auto_now=True, verbose_name="set at")),
                (
                    "set_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="set by",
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
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="PastIssue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="inventory.part",
                        verbose_name="part",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="core.site",
                        verbose_name="site",
                    ),
                ),
            ],
            options={
                "ordering": ["-issued_on", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("part"),
                        models.F("site"),
                        models.F("issued_on"),
                        name="one_past_issue",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Repair",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                ("serial", models.CharField(blank=True, max_length=100, verbose_name="serial")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                ("removed_at", models.DateTimeField(verbose_name="removed")),
                (
                    "workshop",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("local", "Local workshop"),
                            ("central", "Central workshop or supplier"),
                        ],
                        max_length=20,
                        verbose_name="workshop",
                    ),
                ),
                ("sent_at", models.DateTimeField(blank=True, null=True, verbose_name="sent at")),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due back")),
                (
                    "closed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="closed at"),
                ),
                ("scrapped", models.PositiveIntegerField(default=0, verbose_name="scrapped")),
                (
                    "closed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="closed by",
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
                    "receipt",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.movement",
                        verbose_name="receipt",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        help_text="Where it was removed.",
                        on_delete=django.db.models.deletion.PROTECT,
                        to="core.site",
                        verbose_name="site",
                    ),
                ),
            ],
            options={
                "ordering": ["-removed_at", "-pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("scrapped__lte", models.F("quantity"))),
                        name="scrapped_within_repair",
                        violation_error_message="More cannot be scrapped than was removed.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Stock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "changed_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                    ),
                ),
                ("on_hand", models.BigIntegerField(default=0, verbose_name="on hand")),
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
            ],
            options={
                "ordering": ["part__code", "warehouse__code"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("part"), models.F("warehouse"), name="one_balance"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("received__lte", models.F("quantity"))),
                name="received_within_order",
                violation_error_message="More than this has been received already.",
            ),
        ),
        migrations.AddIndex(
            model_name="movement",
            index=models.Index(
                fields=["part", "warehouse", "occurred_at"], name="inventory_m_part_id_01633f_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="movement",
            index=models.Index(fields=["occurred_at", "id"], name="inventory_m_occurre_c72675_idx"),
        ),
        migrations.AddConstraint(
            model_name="leveloverride",
            constraint=models.UniqueConstraint(
                models.F("part"), models.F("warehouse"), name="one_override"
            ),
        ),
    ]
