from dispatchcore.coverage.models import Service
from dispatchcore.incidents.models import Resource

# The measures of GO 03-11 §III, 5:20 and 8:59, less a minute of turnout.
SERVICES = (
    ("engine", "Engines", "engine", 260),
    ("special", "Special services", "special", 479),
    ("bls", "BLS transport", "bls", 479),
    ("als", "ALS transport", "als_transport", 479),
)


def load() -> None:
    for code, name, resource, seconds in SERVICES:
        if not Service.objects.filter(code=code).exists():
            Service.objects.create(code=code, name=name, resource=Resource.objects.get(code=resource), limit=seconds)
