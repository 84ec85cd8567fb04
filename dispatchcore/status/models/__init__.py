from dispatchcore.status.models.arrangements import Arrangement, Commitment, Dedication, StaffingException
from dispatchcore.status.models.causes import Outage, Posting, StatusRequest
from dispatchcore.status.models.history import Restriction, StationPeriod, StatusPeriod
from dispatchcore.status.models.reports import StaffingReport

__all__ = [
    "Arrangement",
    "Commitment",
    "Dedication",
    "Outage",
    "Posting",
    "Restriction",
    "StaffingException",
    "StaffingReport",
    "StationPeriod",
    "StatusPeriod",
    "StatusRequest",
]
