"""What the staffing rules need to know about a unit (GO 06-29 Definitions; GO 03-11 §II.F)."""

import re
from dataclasses import dataclass

from dispatchcore.rules.people import Qualification
from dispatchcore.rules.wording import Labelled


class Category(Labelled):
    TRANSPORT = "transport", "Primary: EMS transport"
    SUPPRESSION = "suppression", "Primary: suppression"
    SECONDARY = "secondary", "Secondary (specialty)"
    TERTIARY = "tertiary", "Tertiary (support)"
    COMMAND = "command", "One-person unit"


class Als(Labelled):
    NEVER = "never", "BLS only"
    CAPABLE = "capable", "ALS with a clinician, BLS without"
    REQUIRED = "required", "Needs an ALS clinician"


PRIMARY = (Category.TRANSPORT, Category.SUPPRESSION)
SUPPORTED = (*PRIMARY, Category.SECONDARY)  # what a tertiary unit with one aboard may go in support of


@dataclass(frozen=True)
class Apparatus:
    designator: str
    category: Category
    als: Als = Als.NEVER
    specialty: Qualification | None = None
    unit_staffing: int = 0

    @property
    def bls_transport(self) -> bool:
        return self.category is Category.TRANSPORT and self.als is not Als.REQUIRED


def tidy_designator(text: str) -> str:
    """Attachment A prints "MCU 800"; people also type "e823"."""
    return "".join(text.split()).upper()


def prefix_of(designator: str) -> str:
    return re.split(r"[^A-Z]", designator, maxsplit=1)[0]


def als_of(designator: str, category: Category, by_type: Als) -> Als:
    """A "P" suffix marks an ALS suppression resource (GO 03-11 Definitions)."""
    suffixed = category is Category.SUPPRESSION and re.search(r"\d[A-Z]?P$", designator)
    return Als.CAPABLE if suffixed and by_type is Als.NEVER else by_type


def spoken_name(designator: str, type_name: str) -> str:
    """E823 is read out as "Engine 823"."""
    number = designator.removeprefix(prefix_of(designator)).lstrip("-")
    return f"{type_name} {number or designator}"
