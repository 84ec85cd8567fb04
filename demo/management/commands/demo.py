from django.conf import settings
from django.core.management.base import CommandError

from demo.generate import generate, holds_real_data
from demo.life import stir
from demo.traffic import run_calls
from dispatchcore.clock.desk import writing
from dispatchcore.department.management.commands import serve
from dispatchcore.department.selectors import department


class Command(serve.Command):
    help = "Generate the sample county in a data folder of its own, and serve it with its timers running."

    def prepare(self) -> None:
        if holds_real_data():
            raise CommandError(
                f"{settings.DATA_DIR} holds a real department, so the demo will not run there. "
                "Unset WATCHDESK_DATA_DIR, or point it at an empty folder."
            )
        super().prepare()
        if not department().is_sample:
            self.stdout.write("Generating the sample county…")
            generate()
        with writing() as now:
            for timer in (stir, run_calls):
                if not timer.pending().exists():
                    timer.set(now)
        settings.ONE_CLICK_SIGN_IN = True

    def welcome(self, address: str) -> None:
        self.stdout.write("Open it and pick a role. For a fresh county, stop it and delete that folder.")
