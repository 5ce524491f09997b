from core.models.changes import Change
from core.models.records import (
    CodedRecord,
    EditableRecord,
    PooledRecord,
    Record,
    RecordQuerySet,
    Site,
)
from core.models.users import ApiToken, Role, User, signed_in

__all__ = [
    "ApiToken",
    "Change",
    "CodedRecord",
    "EditableRecord",
    "PooledRecord",
    "Record",
    "RecordQuerySet",
    "Role",
    "Site",
    "User",
    "signed_in",
]
