"""The ways a service says no. Pages, the API and commands each show them in their own form."""


class Refusal(Exception):
    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class BadInput(Refusal):
    """What was sent makes no sense."""


class NotAllowed(Refusal):
    """The person lacks the role, or holds it for another station or battalion."""


class Conflict(Refusal):
    """A rule forbids it as things stand."""


class Stale(Conflict):
    """Someone else changed it after the person last saw it."""
