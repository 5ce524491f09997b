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
            name="Study",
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
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("team", models.JSONField(verbose_name="team")),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="working hours allowed",
                    ),
                ),
                ("due_on", models.DateField(verbose_name="report due on")),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("lives", "Lives, from fitting to removal"),
                            ("breakdowns", "Times between breakdowns"),
                        ],
                        max_length=20,
                        verbose_name="data",
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        help_text="Empty: since records began.",
                        null=True,
                        verbose_name="first day",
                    ),
                ),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Empty: until the records end.",
                        null=True,
                        verbose_name="last day",
                    ),
                ),
                (
                    "class_width",
                    models.FloatField(
                        blank=True,
                        help_text="In the part's life unit. Empty: by Sturges' rule.",
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="class width",
                    ),
                ),
                (
                    "class_origin",
                    models.FloatField(
                        blank=True,
                        help_text="Empty: at the earliest failure.",
                        null=True,
                        validators=[core.validators.not_negative],
                        verbose_name="first class starts at",
                    ),
                ),
                (
                    "planned_cost",
                    models.FloatField(
                        blank=True,
                        help_text="Parts and labour, for the whole set.",
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="cost of a planned replacement",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        help_text="Parts, labour, damage and lost production.",
                        null=True,
                        validators=[core.validators.positive],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "conclusions",
                    models.TextField(blank=True, max_length=10000, verbose_name="conclusions"),
                ),
                (
                    "measures",
                    models.TextField(blank=True, max_length=10000, verbose_name="measures"),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("approved_at", models.DateTimeField(blank=True, null=True)),
                ("signature", models.CharField(blank=True, max_length=400)),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "created_by",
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
                        related_name="+",
                        to="inventory.part",
                        verbose_name="part",
                    ),
                ),
                (
                    "sites",
                    models.ManyToManyField(related_name="+", to="core.site", verbose_name="sites"),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        help_text="Only the parts recorded as coming from this supplier.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "study",
                "verbose_name_plural": "studies",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Evaluation",
            fields=[
                (
                    "study",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="evaluation",
                        serialize=False,
                        to="studies.study",
                    ),
                ),
                ("read_at", models.DateTimeField()),
                ("part_version", models.PositiveBigIntegerField()),
                ("data", models.BinaryField()),
                ("data_sha256", models.CharField(max_length=64)),
                ("results", models.JSONField()),
                ("plots", models.JSONField()),
                ("sections", models.JSONField()),
                ("pdf", models.BinaryField(default=b"")),
                ("pdf_sha256", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("first_day", None),
                    ("last_day", None),
                    ("last_day__gte", models.F("first_day")),
                    _connector="OR",
                ),
                name="study_period_in_order",
                violation_error_message="The last day cannot be before the first.",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("failure_cost", None), ("planned_cost", None)),
                    models.Q(("failure_cost__isnull", False), ("planned_cost__isnull", False)),
                    _connector="OR",
                ),
                name="study_has_both_costs_or_none",
                violation_error_message="Give both costs, or neither.",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("approved_at", None), ("approved_by", None)),
                    models.Q(("approved_at__isnull", False), ("approved_by__isnull", False)),
                    _connector="OR",
                ),
                name="approval_is_signed",
            ),
        ),
    ]
