from typing import Any

from django.core.management.base import BaseCommand, CommandError

from dispatchcore.rules.refusals import Refusal


class RefusingCommand(BaseCommand):
    """A refusal, or a file that cannot be used, ends in one sentence and a non-zero exit."""

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        except OSError as error:
            raise CommandError(f"Cannot use {error.filename or 'the file'}: {error.strerror or error}.") from None
