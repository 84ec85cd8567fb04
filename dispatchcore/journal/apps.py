from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class JournalConfig(AppConfig):
    name = "dispatchcore.journal"
    verbose_name = "Journal and notices"

    def ready(self) -> None:
        from dispatchcore.journal import cards, seal  # noqa: F401

        after_migrate(self, seal.seal)
