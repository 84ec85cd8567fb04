"""How the subjects above hear of a change here. Receivers run inside the same transaction."""

from django.dispatch import Signal

# A unit that is on a call has gone OOS, or come back. Sent with actor, unit and in_service.
service_changed = Signal()
# A unit has become available, or stopped being so. Sent with nothing.
availability_changed = Signal()
