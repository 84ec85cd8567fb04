"""`python -m tests.harness.launch MODULE ARGS…` runs a module on the test's clock and with its own Redis keys."""

import os
import runpy
import sys
from pathlib import Path

from tests.harness.clock import follow

if __name__ == "__main__":
    if clock := os.environ.get("HARNESS_CLOCK"):
        follow(Path(clock))
    del sys.argv[0]
    if sys.argv[0] == "celery":
        from config.celery import app

        app.conf.broker_transport_options["global_keyprefix"] = os.environ["HARNESS_REDIS_PREFIX"]
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
