"""The embedded server: waitress, with a real Celery beat and two workers as threads of the same process."""

import signal
import sys
import threading
import time
from collections.abc import Callable

from celery.beat import Scheduler, Service
from django.db import connections
from waitress import create_server

from config.celery import QUEUES, make_app
from config.wsgi import application
from dispatchcore.clock.desk import pulse

LARGEST_REQUEST_BYTES = 260 * 1024 * 1024
FIRST_SWEEP_SECONDS = 5


class Server:
    def __init__(self, host: str, port: int) -> None:
        """Takes the port at once, so that a second server stops before it touches anything."""
        for stop in (signal.SIGINT, signal.SIGTERM):  # from now, so that stopping during start-up is clean too
            signal.signal(stop, lambda *args: sys.exit(0))
        self._http = create_server(
            application,
            host=host,
            port=port,
            threads=8,
            connection_limit=900,
            asyncore_use_poll=True,
            max_request_body_size=LARGEST_REQUEST_BYTES,
            clear_untrusted_proxy_headers=False,  # the settings decide whether a proxy is believed
            ident="Watchdesk",
        )
        self.port = int(getattr(self._http, "effective_port", port))

    def start_timers(self) -> None:
        for queue in QUEUES:
            _in_thread(queue, _worker(queue))
        _in_thread("beat", Service(make_app(), scheduler_cls=Scheduler).start)
        # So that the first page does not say that the timers have stopped.
        patience = time.monotonic() + FIRST_SWEEP_SECONDS
        while not pulse().sweeping and time.monotonic() < patience:
            time.sleep(0.05)

    def run(self) -> None:
        connections.close_all()
        self._http.run()


def _worker(queue: str) -> Callable[[], None]:
    app = make_app()  # Celery keeps a worker's choice of queue on its app, so each needs its own
    worker = app.WorkController(
        queues=[queue],
        pool_cls="solo",
        concurrency=1,
        hostname=f"{queue}@watchdesk",
        use_eventloop=False,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )

    def start() -> None:
        app.set_current()
        worker.start()

    return start


def _in_thread(name: str, start: Callable[[], None]) -> None:
    # Every change is one transaction, so these can be cut off at any point when the server stops.
    threading.Thread(target=start, name=name, daemon=True).start()
