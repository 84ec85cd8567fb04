"""`python -m tests.harness.launch MODULE ARGS…` runs a module on the test's clock and with its own Redis keys."""

import contextlib
import os
import runpy
import sys
import time
import traceback
from pathlib import Path

from django.db.models.signals import post_save

from tests.harness.clock import follow


def hold_when_asked(sender: type, instance: object, **kwargs: object) -> None:
    """Stops for good in the middle of a transaction, just after a journal line, so that a test can kill it there."""
    if sender.__name__ == "Entry":
        sweeping = any(frame.f_code.co_name == "sweep" for frame, _ in traceback.walk_stack(None))
        asked = Path(f"../hold-{'sweep' if sweeping else 'request'}-{instance.topic}")  # type: ignore[attr-defined]
        with contextlib.suppress(FileNotFoundError):
            asked.rename(f"../held-{os.getpgrp()}")
            time.sleep(600)


if __name__ == "__main__":
    if clock := os.environ.get("HARNESS_CLOCK"):
        follow(Path(clock))
        post_save.connect(hold_when_asked)
    del sys.argv[0]
    if sys.argv[0] == "celery":
        from config.celery import app

        app.conf.broker_transport_options["global_keyprefix"] = os.environ.get("HARNESS_REDIS_PREFIX", "")
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
