"""How the subjects above hear of a change here. Receivers run inside the same transaction."""

from django.dispatch import Signal

# Units have gone on or off a call, or given their count. Sent with actor and units.
posted = Signal()
