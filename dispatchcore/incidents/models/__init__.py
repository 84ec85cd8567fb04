from dispatchcore.incidents.models.calls import Area, EarlyMessage, Gap, Incident, Transmission, UnitResponse
from dispatchcore.incidents.models.failures import Failure
from dispatchcore.incidents.models.notes import Bid, Prompt, Remark
from dispatchcore.incidents.models.patterns import (
    CallType,
    Determinant,
    FireDanger,
    HazmatSign,
    PatternLine,
    Resource,
)

__all__ = [
    "Area",
    "Bid",
    "CallType",
    "Determinant",
    "EarlyMessage",
    "Failure",
    "FireDanger",
    "Gap",
    "HazmatSign",
    "Incident",
    "PatternLine",
    "Prompt",
    "Remark",
    "Resource",
    "Transmission",
    "UnitResponse",
]
