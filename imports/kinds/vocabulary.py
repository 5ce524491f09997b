"""What maintenance systems call things."""

from core.sheets.words import Words

FAILURE = (
    "failed, fail, f, breakdown, broken, fault, defect, corrective, corrective maintenance, cm, "
    "damaged, breakdown maintenance, unplanned maintenance, bd, "
    "unplanned, unscheduled, emergency, em, reactive, ausfall, defekt, störung, panne, falla, fallo"
)
PREVENTIVE = (
    "preventative, preventive maintenance, preventive replacement, pm, planned, scheduled, "
    "planned maintenance, predictive, overhaul, vorbeugend, geplant, préventif, preventivo"
)
REASONS = Words(
    "reason",
    {
        "failure": FAILURE,
        "preventive": PREVENTIVE,
        "retired": "decommissioned, sold, disposed",
        "moved": "transferred, relocated",
    },
)
REASON_TITLES = (
    "removal reason, reason for removal, replacement reason, reason code, pm type, wo type, "
    "order type, work order type, work type, maintenance type, event type, type, grund, motivo, "
    "auftragsart"
)
METER_TITLES = "meter reading, meter value, hour meter, engine hours, machine hours, smu, odometer"
UNITS = {
    "hours": "hour, h, hr, hrs, operating hours, engine hours, smu",
    "km": "kms, kilometres, kilometers, odometer",
    "cycles": "cycle, starts, strokes",
}


def causes(column: str) -> Words:
    """Why a spare was used."""
    return Words(column, {"failure": FAILURE, "preventive": PREVENTIVE})
