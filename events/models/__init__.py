from events.models.event import Event, EventUnit, RadioRequest, Step
from events.models.plan import PlanVersion

__all__ = ["Event", "EventUnit", "PlanVersion", "RadioRequest", "Step"]
