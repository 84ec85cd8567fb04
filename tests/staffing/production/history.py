import io

from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.tables.registry import Options
from staffing.production.history.services import import_history

HEADINGS = "incident,unit,call_type,dispatched,en_route,on_scene,cleared"


def take(*rows, headings=HEADINGS, **options):
    return take_bytes("\n".join([headings, *rows]).encode(), **options)


def take_bytes(content, **options):
    return import_history(actor=COMMAND_LINE, file=io.BytesIO(content), options=Options(name="cad.csv", **options))


def figures(answer, names="count missing p90 within"):
    return tuple(answer[name] for name in names.split())
