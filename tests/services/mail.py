import asyncio
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.harness.processes import HOST, free_port


class MailServer:
    """Its `mood` is to take each message, to refuse it, or to hang."""

    def __init__(self):
        self.messages, self.mood, self.held, self.refused = [], "take", 0, 0

    async def handle_DATA(self, server, session, envelope):
        if self.mood == "refuse":
            self.refused += 1
            return "451 Try again later"
        self.held += 1
        try:
            while self.mood == "hang":
                await asyncio.sleep(0.05)
        finally:
            self.held -= 1
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def to(self, role, about):
        return [each for each in self.messages if each["To"] == f"{role}@example.test" and about in each["Subject"]]


@contextmanager
def mail_server(site):
    controller = Controller(server := MailServer(), hostname=HOST, port=free_port())
    controller.start()
    site.env["EMAIL_URL"] = f"smtp://{HOST}:{controller.port}"
    try:
        yield server
    finally:
        server.mood = "take"
        controller.stop()
