"""Long work, one piece at a time. A process of its own keeps it from slowing the pages or the timers."""

import logging
import subprocess
import time
from collections.abc import Callable
from typing import Any

from django.db import transaction

from dispatchcore.clock.children import PACKAGES, WATCHDESK
from dispatchcore.clock.models import Job
from dispatchcore.rules.refusals import Refusal

log = logging.getLogger(__name__)

Progress = Callable[[float, str], None]
Work = Callable[[Job, Progress], dict[str, Any]]
State = Job.State

SILENT_SECONDS = 180
_KINDS: dict[str, Work] = {}
_children: list["subprocess.Popen[bytes]"] = []


def job(kind: str) -> Callable[[Work], Work]:
    """Register work. It must show nothing of itself until one last commit, since it can be cut off."""

    def register(work: Work) -> Work:
        _KINDS[kind] = work
        return work

    return register


def unwatched(fraction: float, doing: str) -> None:
    """Progress, for work that no page is following."""


def start_next() -> None:
    _children[:] = [child for child in _children if child.poll() is None]
    if not Job.objects.filter(state__in=[State.WAITING, State.RUNNING]).exists():
        return
    with transaction.atomic():
        silent = Job.objects.filter(state=State.RUNNING, heard_at__lt=time.time() - SILENT_SECONDS)
        silent.update(state=State.FAILED, result={"error": "It was cut off, and nothing was saved. Try it again."})
        first = Job.objects.filter(state__in=[State.WAITING, State.RUNNING]).order_by("pk").first()
        waiting = Job.objects.filter(pk=first.pk if first else 0, state=State.WAITING)
        claimed = waiting.update(state=State.RUNNING, heard_at=time.time(), doing="Starting")
    if first and claimed:
        command = [*WATCHDESK, "run_job", str(first.pk)]
        _children.append(subprocess.Popen(command, cwd=PACKAGES, stdin=subprocess.DEVNULL))


def run(pk: int) -> None:
    found, row, told = Job.objects.get(pk=pk), Job.objects.filter(pk=pk), 0.0

    def progress(fraction: float, doing: str) -> None:
        nonlocal told
        if time.monotonic() - told > 0.4:
            told = time.monotonic()
            row.update(progress=fraction, doing=doing, heard_at=time.time())

    try:
        row.update(state=State.DONE, progress=1, result=_KINDS[found.kind](found, progress))
    except Refusal as refusal:
        row.update(state=State.FAILED, result={"error": refusal.message, "field": refusal.field})
    except Exception:
        log.exception("Job %s failed", found)
        row.update(state=State.FAILED, result={"error": "It failed, and nothing was saved. The server's log says why."})
