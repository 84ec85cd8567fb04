"""Notices, as real workers mail them."""

import asyncio
import threading
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from tests.harness.processes import HOST, free_port, wait_for


class MailServer:
    """While `hanging` is set, it takes a message and never answers."""

    def __init__(self):
        self.messages, self.held, self.hanging = [], 0, threading.Event()

    async def handle_DATA(self, server, session, envelope):
        self.held += 1
        try:
            while self.hanging.is_set():
                await asyncio.sleep(0.05)
        finally:
            self.held -= 1
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def to(self, role, about):
        return [each for each in self.messages if each["To"] == f"{role}@example.test" and about in each["Subject"]]


@pytest.fixture
def smtp(site):
    server = MailServer()
    controller = Controller(server, hostname=HOST, port=free_port())
    controller.start()
    site.env["EMAIL_URL"] = f"smtp://{HOST}:{controller.port}"
    yield server
    server.hanging.clear()
    controller.stop()


def test_a_loss_is_mailed_to_the_chiefs_and_a_hanging_server_holds_up_no_timer(site, smtp):
    site.clock.move_to("2026-06-09 06:59")
    site.start()
    smtp.hanging.set()
    api = site.api("station_officer")
    api.post("units/E823/status/", status="OOS", cause="apparatus", last_name="Alder", id_number="1001")
    wait_for("a worker to hang on the mail server", lambda: smtp.held)

    site.clock.move_to("2026-06-09 07:00")
    wait_for("the announcement", lambda: api.get("announcements/?day=2026-06-09")["count"])
    assert smtp.held == 1
    assert "was not mailed" not in site.output, "the timer ran only once the mailer had given up"

    smtp.hanging.clear()
    wait_for("the announcement to be mailed", lambda: smtp.to("psc_dispatcher", "0700 announcement"))
    for chief in ("battalion_chief", "volunteer_chief"):  # GO 06-29 §V.B.1
        (message,) = smtp.to(chief, "E823")
        assert "Alder" in message.get_content()
