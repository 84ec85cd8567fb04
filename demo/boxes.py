"""The sample county's boxes, hazard file and determinant codes."""

from random import Random

from demo.county import EAST, GENERATOR, NORTH, SOUTH, WEST
from demo.names import STREETS, TREES
from dispatchcore.geography.models import Box, Hazard
from dispatchcore.geography.services import save_boxes, save_hazard
from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.incidents.models import Determinant
from dispatchcore.incidents.services.patterns import save_determinant

ROWS, COLUMNS = 50, 40
HAZARDS = [
    ("Chlorine store at the rear", True),
    ("Lightweight truss roof", False),
    ("Oxygen in use by a resident", False),
    ("Bulk propane, two tanks", True),
    ("Bridge limited to 10 tons: approach from the north", False),
]
# Made up for the sample. A department maps its own.
DETERMINANTS = {
    "6-C": "ALS1",
    "6-D": "ALS1",
    "9-E": "ALS2",
    "17-A": "BLS0",
    "17-B": "BLS1",
    "29-B": "RESCUE1",
    "69-D": "STRUCF4",
}


def address(rng: Random) -> str:
    return f"{rng.randrange(100, 9900)} {rng.choice(TREES)} {rng.choice(STREETS)}"


def build(rng: Random) -> None:
    """A box's number is its row and then its column: 0101 is the north-west corner."""
    boxes = [_box(rng, row, column) for row in range(ROWS) for column in range(COLUMNS)]
    save_boxes(actor=GENERATOR, boxes=boxes)
    save_hazard(actor=GENERATOR, hazard=Hazard(address="100 Alder Road", warning=HAZARDS[0][0], hazmat=True))
    for warning, hazmat in HAZARDS[1:]:
        save_hazard(actor=GENERATOR, hazard=Hazard(address=address(rng), warning=warning, hazmat=hazmat))
    for code, call_type in DETERMINANTS.items():
        save_determinant(actor=GENERATOR, determinant=Determinant(code=code, call_type=call_type_for(call_type)))


def _box(rng: Random, row: int, column: int) -> Box:
    south, east = (row + 0.5) / ROWS, (column + 0.5) / COLUMNS
    # The town is in the middle of the west side, and the country in the south-east.
    from_town = ((south - 0.42) ** 2 + (0.7 * east) ** 2) ** 0.5
    return Box(
        number=f"{row + 1:02}{column + 1:02}",
        latitude=round(NORTH - south * (NORTH - SOUTH), 5),
        longitude=round(WEST + east * (EAST - WEST), 5),
        area="R" if from_town > 0.74 else "N" if from_town > 0.66 else "hydrant",
        inside_beltway=from_town < 0.3,
        demand=round(rng.uniform(0.6, 1.4) * 220 / (1 + (4 * from_town) ** 2)),
    )
