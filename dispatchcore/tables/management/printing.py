"""Output for terminals and pipes whose encoding may not be UTF-8."""

from django.core.management.base import OutputWrapper


def write_utf8(out: OutputWrapper, text: str) -> None:
    """A file's encoding and line ends must not depend on the locale or the system."""
    if buffer := getattr(out, "buffer", None):
        buffer.write(text.encode())
    else:
        out.write(text, ending="")
