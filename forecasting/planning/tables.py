import django_tables2 as tables

from core.tables import FigureColumn, RecordTable, TimeColumn, link
from forecasting.planning.models import Plan, PlannedLevel
from forecasting.planning.templatetags.planning import uptime


class PlanTable(RecordTable):
    id = tables.Column("Plan")
    question = tables.Column(orderable=False)
    capital = FigureColumn()
    availability = FigureColumn(orderable=False)
    downtime = FigureColumn("Downtime (days a year)", order_by="backorders")
    status = tables.Column()
    asked_at = TimeColumn("Asked")

    def render_id(self, record: Plan) -> str:
        return link(f"Plan\u00a0{record.pk}", "plan", record.pk)

    def render_question(self, record: Plan) -> str:
        return record.question + (", with an assumed centre" if record.assume_centre else "")

    def render_availability(self, value: float) -> str:
        return uptime(value)


class LevelTable(RecordTable):
    part = tables.Column(order_by="part__code")
    warehouse = tables.Column(order_by="warehouse__code", default="Assumed centre")
    level = FigureColumn("Planned level")
    level_then = FigureColumn("Level when planned")
    capital = FigureColumn(style="money")

    def render_part(self, record: PlannedLevel) -> str:
        return link(record.part, "part-schemes", record.part_id)
