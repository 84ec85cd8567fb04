"""What the dispatcher reads out, in the order of SOP 300-05 §2.A."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

FIRE_TONE = "Alert-2 tone: one 3-second warble"
ATTENTION_TONE = "Alert-3 tone"


class Cue(NamedTuple):
    kind: str  # "do" or "say"
    text: str


@dataclass(frozen=True)
class Alert:
    box_type: str
    box: str
    nature: str
    address: str
    cross_streets: str
    details: Sequence[str]  # remarks, hazard file entries, and where each unit is to go
    chiefs: Sequence[str]
    units: Sequence[str]
    on_the_air: Sequence[str]
    talk_group: str
    verb: str  # respond or proceed
    ems_only: bool
    local_time: datetime


def script(alert: Alert) -> list[Cue]:
    cues = [Cue("say", f"Dispatch to {', '.join(alert.on_the_air)}, stand by to copy.")] if alert.on_the_air else []
    where = alert.address + (f", between {alert.cross_streets}" if alert.cross_streets else "")
    talk_group = talk_group_name(alert.talk_group)
    assignment = ", ".join([*alert.chiefs, *alert.units])
    details = [_sentence(detail) for detail in alert.details]
    if alert.ems_only:
        opening = [f"{assignment}, {alert.verb}.", f"Box {alert.box}." if alert.box else "", f"For {alert.nature}."]
    else:
        box = f"{alert.box_type} {alert.box}".strip()
        cues += [Cue("do", FIRE_TONE), Cue("say", _sentence(f"Alert {box}, {alert.address}"))]
        opening = [f"{box}.", f"{assignment}, {alert.verb} for {alert.nature}."]
    closing = [f"All units {alert.verb} on {talk_group}." if talk_group else "", f"Time {alert.local_time:%H:%M}."]
    words = "\n".join(filter(None, [*opening, _sentence(where), *details, *closing]))
    return [*cues, Cue("do", "Transmit: station tones and printouts"), Cue("say", words)]


def talk_group_name(group: str) -> str:
    """A department's own are numbered. An event's channel has a name."""
    return f"Talkgroup {group}" if group[:1].isdigit() or len(group) == 1 else group


def status_update(box: str, unit: str, report: str, local_time: datetime) -> str:
    return f"On {box}, {unit} reporting {report.rstrip('.')}, {local_time:%H:%M}."


def all_responding(box: str, local_time: datetime) -> str:
    return f"All units on {box} are responding, {local_time:%H:%M}."


def holding(box: str, kept: str, why: str, local_time: datetime) -> str:
    what = f"holding {kept}" if kept else "all units are cancelled"
    return f"On {box}, {what}{f' with {why}' if why else ''}, {local_time:%H:%M}."


def cancelled(box: str, units: str, local_time: datetime) -> str:
    return f"On {box}, {units} cancelled, {local_time:%H:%M}."


def attended(station: str, local_time: datetime) -> str:
    return f"Station {station} attended, {local_time:%H:%M}."


def staffing_summary(chief: str, understaffed: Sequence[tuple[str, int]]) -> str:
    """GO 03-11 §II.N.1.a"""
    short = "".join(f", {unit} is understaffed with {crew}" for unit, crew in understaffed)
    return f"Communications to {chief}, all of your resources are en route{short}."


def _sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."
