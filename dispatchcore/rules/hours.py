"""How a unit's time counts (GO 06-29 §I.A)."""

from dispatchcore.rules.wording import Labelled


class CountsAs(Labelled):
    DEDICATED = "dedicated", "Ready, dedicated"
    FIRST_UNIT_ONLY = "first_unit_only", "Ready, first unit only"
    DEDICATED_CALL = "dedicated_call", "On a call, dedicated"
    FIRST_UNIT_CALL = "first_unit_call", "On a call, first unit only"
    CROSS_STAFFED = "cross_staffed", "Cross-staffed"
    APPARATUS = "apparatus", "Apparatus"
    EQUIPMENT = "equipment", "Equipment"
    STAFFING = "staffing", "Staffing"
    TRAINING = "training", "Training"
    DETAIL = "detail", "Detail"


UTILIZED = (CountsAs.DEDICATED_CALL, CountsAs.FIRST_UNIT_CALL)
PRODUCED = (CountsAs.DEDICATED, CountsAs.FIRST_UNIT_ONLY, *UTILIZED)
LOST = (CountsAs.APPARATUS, CountsAs.EQUIPMENT, CountsAs.STAFFING, CountsAs.TRAINING, CountsAs.DETAIL)


def produced_as(*, first_unit_only: bool, on_call: bool) -> CountsAs:
    if on_call:
        return CountsAs.FIRST_UNIT_CALL if first_unit_only else CountsAs.DEDICATED_CALL
    return CountsAs.FIRST_UNIT_ONLY if first_unit_only else CountsAs.DEDICATED
