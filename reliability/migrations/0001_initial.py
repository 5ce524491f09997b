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
        ("inventory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Equipment",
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
                ("model", models.CharField(blank=True, max_length=200, verbose_name="model")),
                (
                    "manufacture_year",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1800),
                            django.core.validators.MaxValueValidator(2200),
                        ],
                        verbose_name="manufacture year",
                    ),
                ),
                (
                    "conditions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Words such as dust, cold or underground, by which lives are compared.",
                        verbose_name="operating conditions",
                    ),
                ),
                (
                    "in_service_on",
                    models.DateField(
                        blank=True,
                        help_text="A past date, or a planned one.",
                        null=True,
                        verbose_name="enters service",
                    ),
                ),
                (
                    "leaves_service_on",
                    models.DateField(
                        blank=True,
                        help_text="If planned. It needs no spares after.",
                        null=True,
                        verbose_name="leaves service",
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="retired at"),
                ),
                (
                    "records_complete_until",
                    models.DateTimeField(
                        blank=True,
                        help_text="Only if this machine's records end apart from its site's.",
                        null=True,
                        verbose_name="records complete until",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="equipment",
                        to="core.site",
                        verbose_name="site",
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
                "verbose_name_plural": "equipment",
                "ordering": ["code"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Event",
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
                    "kind",
                    models.CharField(
                        choices=[("failure", "Failure"), ("preventive", "Preventive replacement")],
                        default="failure",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("occurred_at", models.DateTimeField(verbose_name="when")),
                (
                    "remedy",
                    models.CharField(
                        choices=[
                            ("replaced_new", "Replaced with a new part"),
                            ("replaced_refurbished", "Replaced with a refurbished part"),
                            ("repaired", "Repaired in place"),
                            ("adjusted", "Adjusted"),
                            ("awaiting_part", "Awaiting a part"),
                        ],
                        max_length=30,
                        verbose_name="remedy",
                    ),
                ),
                (
                    "defect",
                    models.CharField(blank=True, max_length=200, verbose_name="name of the defect"),
                ),
                (
                    "meter_value",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[core.validators.not_negative],
                        verbose_name="meter reading",
                    ),
                ),
                (
                    "meter_answer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("rollover", "The meter rolled over"),
                            ("new_meter", "It is a new meter"),
                            ("confirmed", "The jump is right"),
                        ],
                        max_length=20,
                        verbose_name="meter answer",
                    ),
                ),
                ("cause", models.CharField(blank=True, max_length=200, verbose_name="cause")),
                (
                    "conditions",
                    models.CharField(
                        blank=True,
                        help_text="What led to it, such as overload or mishandling.",
                        max_length=200,
                        verbose_name="conditions",
                    ),
                ),
                (
                    "failed_element",
                    models.CharField(blank=True, max_length=200, verbose_name="failed element"),
                ),
                (
                    "repair_minutes",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="repair time in minutes",
                    ),
                ),
                (
                    "restarted_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="running again at"),
                ),
                (
                    "material_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="material cost",
                    ),
                ),
                (
                    "labour_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="labour cost",
                    ),
                ),
                (
                    "repair_category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("current", "Current repair"),
                            ("capital", "Capital repair"),
                            ("revision", "Technical revision"),
                        ],
                        max_length=20,
                        verbose_name="repair category",
                    ),
                ),
                ("remarks", models.TextField(blank=True, max_length=5000, verbose_name="remarks")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: the position's whole set.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "fitted_at",
                    models.DateTimeField(
                        blank=True,
                        help_text="Only if the position stood empty for a while.",
                        null=True,
                        verbose_name="fitted at",
                    ),
                ),
                ("serial", models.CharField(blank=True, max_length=100, verbose_name="serial")),
                ("contract", models.CharField(blank=True, max_length=100, verbose_name="contract")),
                (
                    "document",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="confirmation document"
                    ),
                ),
                (
                    "document_date",
                    models.DateField(blank=True, null=True, verbose_name="date of the document"),
                ),
                (
                    "claim",
                    models.CharField(
                        choices=[
                            ("not_claimed", "Not claimed"),
                            ("sent", "Sent"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                        ],
                        default="not_claimed",
                        max_length=20,
                        verbose_name="warranty claim",
                    ),
                ),
                (
                    "recorded_at",
                    models.DateTimeField(auto_now_add=True, verbose_name="recorded at"),
                ),
                (
                    "voided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="voided at"),
                ),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=200, verbose_name="void reason"),
                ),
                ("idempotency_key", models.CharField(blank=True, max_length=255)),
                ("fingerprint", models.CharField(max_length=64)),
                (
                    "fitted_part",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty: the same kind as was removed.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.part",
                        verbose_name="part fitted",
                    ),
                ),
                (
                    "issue",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.movement",
                        verbose_name="issue",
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
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "repair",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="inventory.repair",
                        verbose_name="repair",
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
                "ordering": ["-occurred_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Meter",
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
                    "unit",
                    models.CharField(
                        choices=[("hours", "hours"), ("km", "km"), ("cycles", "cycles")],
                        default="hours",
                        max_length=10,
                        verbose_name="unit",
                    ),
                ),
                (
                    "planned_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="Averaged over all days, idle ones too. Empty: the meter's recent rate.",
                        null=True,
                        validators=[core.validators.not_negative],
                        verbose_name="planned usage per day",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="meters",
                        to="reliability.equipment",
                        verbose_name="equipment",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="MeterReading",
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
                ("read_at", models.DateTimeField(verbose_name="read at")),
                (
                    "value",
                    models.FloatField(
                        validators=[core.validators.not_negative], verbose_name="meter reading"
                    ),
                ),
                (
                    "answer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("rollover", "The meter rolled over"),
                            ("new_meter", "It is a new meter"),
                            ("confirmed", "The jump is right"),
                        ],
                        max_length=20,
                        verbose_name="answer",
                    ),
                ),
                (
                    "event",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reading",
                        to="reliability.event",
                        verbose_name="event",
                    ),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="reliability.meter",
                        verbose_name="meter",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "ordering": ["-read_at", "-value"],
            },
        ),
        migrations.CreateModel(
            name="Position",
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
                    "code",
                    models.CharField(
                        help_text="Such as: left front brake.", max_length=100, verbose_name="code"
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="The units that are replaced together.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="positions",
                        to="reliability.equipment",
                        verbose_name="equipment",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Installation",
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
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "installed_at",
                    models.DateTimeField(
                        blank=True,
                        help_text="Empty if nobody knows.",
                        null=True,
                        verbose_name="fitted",
                    ),
                ),
                (
                    "observed_from",
                    models.DateTimeField(
                        blank=True,
                        help_text="When recording began, if that was after the part was fitted.",
                        verbose_name="observed from",
                    ),
                ),
                (
                    "age_at_install",
                    models.FloatField(
                        blank=True,
                        help_text="In the part's life unit, if it had been used before.",
                        null=True,
                        validators=[core.validators.not_negative],
                        verbose_name="age when fitted",
                    ),
                ),
                ("removed_at", models.DateTimeField(blank=True, null=True, verbose_name="removed")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("failure", "Failure"),
                            ("preventive", "Preventive"),
                            ("retired", "Retired"),
                            ("moved", "Moved"),
                        ],
                        max_length=20,
                        verbose_name="reason for removal",
                    ),
                ),
                ("serial", models.CharField(blank=True, max_length=100, verbose_name="serial")),
                ("contract", models.CharField(blank=True, max_length=100, verbose_name="contract")),
                ("refurbished", models.BooleanField(default=False, verbose_name="refurbished")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "claim",
                    models.CharField(
                        choices=[
                            ("not_claimed", "Not claimed"),
                            ("sent", "Sent"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                        ],
                        default="not_claimed",
                        max_length=20,
                        verbose_name="warranty claim",
                    ),
                ),
                (
                    "closed_by",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="closed",
                        to="reliability.event",
                        verbose_name="closed by",
                    ),
                ),
                (
                    "opened_by",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="opened",
                        to="reliability.event",
                        verbose_name="opened by",
                    ),
                ),
                (
                    "part",
                    models.ForeignKey(
                        db_index=False,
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
                (
                    "install_reading",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="reliability.meterreading",
                    ),
                ),
                (
                    "removal_reading",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="reliability.meterreading",
                    ),
                ),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="installations",
                        to="reliability.position",
                        verbose_name="position",
                    ),
                ),
            ],
            options={
                "ordering": ["-observed_from", "-pk"],
            },
        ),
        migrations.AddField(
            model_name="event",
            name="position",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="events",
                to="reliability.position",
                verbose_name="position",
            ),
        ),
        migrations.CreateModel(
            name="UsagePlan",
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
                ("starts_on", models.DateField(verbose_name="from")),
                (
                    "per_day",
                    models.FloatField(
                        help_text="0 for a stoppage.",
                        validators=[core.validators.not_negative],
                        verbose_name="usage per day",
                    ),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="plans",
                        to="reliability.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "ordering": ["starts_on"],
            },
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.UniqueConstraint(
                models.F("equipment"),
                models.F("unit"),
                name="one_meter_for_each_unit",
                violation_error_message="This machine already has a meter in this unit.",
            ),
        ),
        migrations.AddIndex(
            model_name="meterreading",
            index=models.Index(fields=["meter", "read_at"], name="reliability_meter_i_3f5dcb_idx"),
        ),
        migrations.AddIndex(
            model_name="meterreading",
            index=models.Index(fields=["read_at", "value"], name="reliability_read_at_dbb0e3_idx"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(
                models.F("equipment"),
                models.F("code"),
                name="position_code_once_on_a_machine",
                violation_error_message="This machine already has a position with this code.",
            ),
        ),
        migrations.AddIndex(
            model_name="installation",
            index=models.Index(fields=["part", "site"], name="reliability_part_id_18e6ad_idx"),
        ),
        migrations.AddIndex(
            model_name="installation",
            index=models.Index(
                fields=["observed_from", "id"], name="reliability_observe_d2f329_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("removed_at", None)),
                fields=("position",),
                name="one_part_fitted_in_a_position",
                violation_error_message="This position already holds a part.",
            ),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("removed_at", None),
                    ("removed_at__gte", models.F("observed_from")),
                    _connector="OR",
                ),
                name="removed_after_fitted",
                violation_error_message="It cannot be removed before it was fitted or observed.",
            ),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("installed_at", None),
                    ("observed_from__gte", models.F("installed_at")),
                    _connector="OR",
                ),
                name="observed_after_fitted",
                violation_error_message="It cannot be observed before it was fitted.",
            ),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("reason", ""), ("removed_at", None)),
                    models.Q(
                        ("reason__in", ["failure", "preventive", "retired", "moved"]),
                        ("removed_at__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="removal_has_a_reason",
                violation_error_message="Give both the time and the reason of removal, or neither.",
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                fields=["site", "occurred_at"], name="reliability_site_id_39c66b_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["occurred_at", "id"], name="reliability_occurre_906ee6_idx"),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("recorded_by", "idempotency_key"),
                name="one_report_for_each_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("kind", "failure"),
                    ("remedy__in", ["replaced_new", "replaced_refurbished"]),
                    _connector="OR",
                ),
                name="preventive_work_replaces",
                violation_error_message="A preventive replacement fits a new or refurbished part.",
            ),
        ),
        migrations.AddConstraint(
            model_name="usageplan",
            constraint=models.UniqueConstraint(
                models.F("meter"),
                models.F("starts_on"),
                name="one_plan_from_each_date",
                violation_error_message="Another change of usage starts on this date.",
            ),
        ),
    ]
