"""How the subjects above hear of a change here. Receivers run inside the same transaction."""

from django.dispatch import Signal

# Sent with actor, station_ids and member_ids.
roster_changed = Signal()
# Sent with actor.
settings_changed = Signal()
