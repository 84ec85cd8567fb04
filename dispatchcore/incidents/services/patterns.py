"""PSC's edits to the patterns, checked so that no saved pattern can break a recommendation."""

from dispatchcore.clock.desk import writing
from dispatchcore.department.differences import check_fields
from dispatchcore.department.models import UnitType
from dispatchcore.department.selectors import department
from dispatchcore.department.services.records import save_record
from dispatchcore.incidents.lookups import determinant_in, names_of
from dispatchcore.incidents.models import CallType, Determinant, FireDanger, HazmatSign, PatternLine, Resource
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.patterns import Test
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.wording import listed

MOST_SLOTS = 60


def save_resource(*, actor: Actor, resource: Resource) -> None:
    known = set(UnitType.objects.values_list("code", flat=True))
    for field in ("types", "stand_ins"):
        codes = list(dict.fromkeys(getattr(resource, field).upper().replace(",", " ").split()))
        if unknown := [code for code in codes if code not in known]:
            raise BadInput(f"No unit type has the prefix {listed(unknown, 'or')}.", field=field)
        setattr(resource, field, " ".join(codes))
    if both := set(resource.types.split()) & set(resource.stand_ins.split()):
        raise BadInput(f"{listed(sorted(both))} cannot stand in for itself.", field="stand_ins")
    save_record(actor=actor, row=resource)


def save_call_type(*, actor: Actor, call_type: CallType) -> None:
    given = [value is not None for value in (call_type.instead, call_type.instead_of, call_type.instead_over)]
    if any(given) != all(given) or (call_type.pk and call_type.instead == call_type):
        raise BadInput("Give another call type, the resource and the seconds, or none of the three.", field="instead")
    with writing():
        for other in CallType.objects.exclude(pk=call_type.pk):
            if shared := names_of(call_type) & names_of(other):
                raise Conflict(f"{listed(sorted(shared))} already means {other}.", field="aliases")
        save_record(actor=actor, row=call_type)


def save_line(*, actor: Actor, line: PatternLine) -> None:
    check_line(line)
    with writing():
        save_record(actor=actor, row=line)
        if sum(line.call_type.lines.exclude(resource=None).values_list("count", flat=True)) > MOST_SLOTS:
            raise BadInput(f"A pattern sends at most {MOST_SLOTS} units.")


def check_line(line: PatternLine) -> None:
    sends = line.action == PatternLine.Action.SEND
    if sends != bool(line.resource):
        raise BadInput("Choose what to send." if sends else "Only a line that sends has a resource.", field="resource")
    if not sends and not line.text:
        raise BadInput("Give the words.", field="text")
    if line.test and not sends:
        raise BadInput("Only a line that sends can depend on other units.", field="test")
    if line.test and line.test != Test.FEWER_PEOPLE and not line.of:
        raise BadInput("Choose the resource that X stands for.", field="of")
    if line.test and line.test not in (Test.NO_FARTHER, Test.LAST_IS) and not line.number:
        raise BadInput("Give the number that N stands for.", field="number")


def save_determinant(*, actor: Actor, determinant: Determinant) -> None:
    determinant.code = determinant_in(determinant.code)
    if not determinant.code:
        raise BadInput("Write a protocol number, and then any level and number: 6, 6-D or 6-D-1.", field="code")
    if determinant.call_type.kind not in (CallType.Kind.CALL, CallType.Kind.TASK_FORCE):
        raise BadInput(f"{determinant.call_type} is not dispatched by itself.", field="call_type")
    with writing():
        if Determinant.objects.filter(code=determinant.code).exclude(pk=determinant.pk).exists():
            raise Conflict(f"{determinant.code} is already mapped.", field="code")
        save_record(actor=actor, row=determinant)


def save_hazmat_sign(*, actor: Actor, sign: HazmatSign) -> None:
    if not (sign.by_attachment or sign.by_text):
        raise BadInput("Choose a call type.", field="by_attachment")
    save_record(actor=actor, row=sign)


def set_fire_danger(*, actor: Actor, level: int) -> FireDanger:
    """For today. It holds until another is set."""
    actor.require(Right.SET_FIRE_DANGER)
    with writing() as now:
        day = operational_day(now, department().zone)
        check_fields(FireDanger(day=day, level=level))
        danger, _ = FireDanger.objects.update_or_create(day=day, defaults={"level": level})
        record(actor, Topic.DUTY, f"Set the fire danger: {danger}.")
        return danger
