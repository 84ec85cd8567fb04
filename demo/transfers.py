"""The sample county's transfers: one that is covering, and one that the Duty Chief has directed for 1500."""

from datetime import datetime

from demo.calls import move_on
from demo.county import GENERATOR, OWN_STATION
from dispatchcore.coverage.picture import picture
from dispatchcore.department.models import Station, Unit
from dispatchcore.incidents.models import UnitResponse
from staffing.transfers.advice import recommend
from staffing.transfers.services import moves


def make(now: datetime) -> None:
    county, own = picture(), Station.objects.get(number=OWN_STATION)
    advised = recommend(county, county.service("engine"), now).moves
    for move in [each for each in advised if OWN_STATION not in (each.from_station, each.to_station)][-1:]:
        wanted = [(Unit.objects.get(designator=move.unit), Station.objects.get(pk=move.to))]
        (transfer,) = moves.dispatch(actor=GENERATOR, wanted=wanted, consulted="Duty Chief (sample)", gain=move.gain)
        for state in (UnitResponse.State.RESPONDING, UnitResponse.State.ON_SCENE):
            move_on(UnitResponse.objects.get(incident__transfer=transfer), state)

    county = picture()
    ambulances = county.serving(county.service("bls"))
    neighbour = Station.objects.filter(battalion=own.battalion).exclude(pk=own.pk).earliest("number")
    spare = next(
        post
        for post in ambulances
        if post.at == post.home and not post.restricted and post.home not in (own.pk, neighbour.pk)
    )
    wanted = [(Unit.objects.get(designator=spare.designator), neighbour)]
    moves.direct(actor=GENERATOR, wanted=wanted, at_1500=True, note="Its day work crew leaves at 1500.")
