from django.db import models
from django.db.models import Q
from django.urls import reverse

from dispatchcore.department.models import Station, Unit, User
from dispatchcore.geography.models import Box
from dispatchcore.incidents.models.patterns import CallType, Resource
from dispatchcore.rules.dispatch import patterns as rules
from dispatchcore.rules.dispatch.patterns import Care, Response
from dispatchcore.rules.dispatch.scripts import talk_group_name


class Incident(models.Model):
    class Origin(models.TextChoices):
        WATCHDESK = "watchdesk"
        CAD = "cad", "Outside CAD"
        BACKFILL = "backfill"

    class Command(models.TextChoices):
        TACTICAL = "tactical", "Tactical command"
        INCIDENT = "incident", "Incident command"

    number = models.CharField(max_length=40, unique=True)
    origin = models.CharField(max_length=10, choices=Origin, default=Origin.WATCHDESK)
    call_type = models.ForeignKey(CallType, models.PROTECT, related_name="+")
    determinant = models.CharField(max_length=20, blank=True)
    box = models.ForeignKey(Box, models.PROTECT, null=True, blank=True, related_name="+")
    opposite_box = models.ForeignKey(Box, models.PROTECT, null=True, blank=True, related_name="+")
    address = models.CharField(max_length=200)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    within = models.ForeignKey("Area", models.PROTECT, null=True, blank=True, related_name="calls")
    covers = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")  # for a transfer
    cross_streets = models.CharField(max_length=200, blank=True)
    nature = models.CharField(max_length=200, blank=True)
    details = models.CharField(max_length=1000, blank=True)
    circumstances = models.JSONField(default=list, blank=True)
    talk_group = models.CharField(max_length=300, blank=True)
    response = models.CharField(max_length=10, choices=Response.choices, default=Response.RESPOND.value)
    dispatched_as = models.CharField(max_length=60, blank=True)
    dispatched_at = models.DateTimeField("dispatched", db_index=True)
    closed_at = models.DateTimeField("closed", null=True, blank=True)
    alarm = models.PositiveSmallIntegerField(default=1)
    working_fire = models.BooleanField(default=False)
    filled_out = models.BooleanField(default=False)  # whether a high rise has had the rest of its second alarm
    command = models.CharField(max_length=10, choices=Command, blank=True)
    commander = models.CharField(max_length=100, blank=True)
    water_supply_given = models.BooleanField(default=False)

    class Meta:
        verbose_name = "call"
        ordering = ["-dispatched_at", "-pk"]
        indexes = [models.Index(fields=["dispatched_at"], condition=Q(closed_at=None), name="incident_open")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("call", args=[self.pk])

    @property
    def talk_group_name(self) -> str:
        return talk_group_name(self.talk_group)

    @property
    def is_event(self) -> bool:
        return self.call_type.kind == CallType.Kind.EVENT

    @property
    def on_air(self) -> str:
        """How the call is referred to on the radio."""
        return f"{self.dispatched_as} {self.box.number}".strip() if self.box else self.address


class Area(models.Model):
    """What an EVENT incident owns. A call inside it during one of its periods goes to its commander."""

    incident = models.OneToOneField(Incident, models.PROTECT, related_name="area")
    name = models.CharField(max_length=200)
    bounds = models.JSONField(default=list)
    periods = models.JSONField(default=list)  # each a start and an end, in seconds since the epoch
    commander = models.ForeignKey(User, models.PROTECT, related_name="+")
    link = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.name

    @property
    def talk_group(self) -> str:
        return self.incident.talk_group_name or "the event's talk group"


class Transmission(models.Model):
    """One alerting of units, with the script that was read."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="transmissions")
    at = models.DateTimeField()
    by = models.CharField(max_length=320)
    title = models.CharField(max_length=100)
    cues = models.JSONField(default=list)
    details = models.JSONField(default=list)
    alteration = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title


class Slot(models.Model):
    """A place in a call's assignment."""

    resource = models.ForeignKey(Resource, models.PROTECT, null=True, related_name="+")
    task = models.CharField(max_length=300, blank=True)
    opposite = models.BooleanField(default=False)
    part = models.CharField(max_length=60, blank=True)  # the task force or alarm; blank for the call's own pattern

    class Meta:
        abstract = True


class UnitResponse(Slot):
    class State(models.TextChoices):
        DISPATCHED = "dispatched"
        RESPONDING = "responding"
        ON_SCENE = "on_scene", "On scene"
        CLEARED = "cleared"
        CANCELLED = "cancelled"
        FAILED = "failed", "Failed to respond"
        DIVERTED = "diverted"
        SWITCHED = "switched"
        REFUSED = "refused"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="responses")
    transmission = models.ForeignKey(Transmission, models.PROTECT, null=True, related_name="responses")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="responses")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    covering = models.ForeignKey(Station, models.PROTECT, null=True, related_name="+")  # where it ran from instead
    state = models.CharField(max_length=12, choices=State, default=State.DISPATCHED)
    travel_order = models.FloatField(default=0)
    seconds = models.FloatField(null=True)
    basis = models.CharField(max_length=10, blank=True)
    crew_key = models.CharField(max_length=20, blank=True)
    expected_crew = models.PositiveSmallIntegerField(null=True)
    als = models.BooleanField(default=False)
    crew = models.PositiveSmallIntegerField(null=True)
    dispatched_at = models.DateTimeField(db_index=True)
    # Fixed at dispatch, so that a later change of profile judges nobody anew. A backfilled response has no deadline.
    late_at = models.DateTimeField()
    fails_at = models.DateTimeField(null=True)
    holds = models.BooleanField(default=False)
    responding_at = models.DateTimeField(null=True)
    on_scene_at = models.DateTimeField(null=True)
    cleared_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)  # when it left the call, for whatever reason
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="replacements")
    extra_for = models.ForeignKey("self", models.PROTECT, null=True, related_name="extras")
    # For a unit at an event: the call inside it that the Event IC has sent it on.
    working = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="event_units")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit"], condition=Q(ended_at=None), name="one_open_assignment")]

    def __str__(self) -> str:
        return f"{self.unit} on {self.incident}"

    @property
    def runs_from(self) -> Station:
        return self.covering or self.station

    @property
    def fills(self) -> str:
        return self.resource.name if self.resource else self.unit.type.name

    @property
    def wants(self) -> rules.Resource:
        """What a like unit would be."""
        kind = self.unit.type
        return self.resource.rule if self.resource else rules.Resource("", kind.name, (kind.code,))

    def serves_as(self, resource: rules.Resource) -> bool:
        return self.unit.type.code in resource.types and (self.als or resource.care is not Care.ALS)

    @property
    def late(self) -> bool:
        return bool(self.responding_at and self.responding_at > self.late_at)

    @property
    def understaffed(self) -> bool:
        return self.crew is not None and self.crew < self.unit.type.unit_staffing


class Gap(Slot):
    """A slot with no unit in it. It stays in front of the dispatcher until it is filled or dismissed."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="gaps")
    why = models.CharField(max_length=200)
    left_by = models.ForeignKey(UnitResponse, models.PROTECT, null=True, related_name="gaps")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.wants.name}{f' ({self.task})' if self.task else ''}"

    @property
    def wants(self) -> rules.Resource:
        if self.resource:
            return self.resource.rule
        assert self.left_by
        return self.left_by.wants


class EarlyMessage(models.Model):
    """A CAD's word of a unit, which overtook the dispatch that it belongs to."""

    number = models.CharField(max_length=40, db_index=True)
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="+")
    state = models.CharField(max_length=12)
    at = models.DateTimeField()
    crew = models.PositiveSmallIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["number", "unit", "state"], name="one_early_message")]

    def __str__(self) -> str:
        return f"{self.unit} {self.state}"
