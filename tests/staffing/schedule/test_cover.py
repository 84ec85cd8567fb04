import pytest

from dispatchcore.rules.access import Role
from staffing.schedule.models import Period
from tests.staffing.schedule.house import House, at
from tests.threads import at_once

SHIFT = [("10 07:00", "11 07:00", "823")]


@pytest.fixture
def house(house):
    house.crew()
    house.hire("8", "firefighter driver")
    return house


def test_nothing_changes_until_an_officer_approves(house, county):
    trade = house.trade("2", "8")["id"]
    county.post(f"trades/{trade}/approve/", "station_officer", expect=409)
    county.post(f"trades/{trade}/accept/", "m2", expect=403)
    county.post(f"trades/{trade}/accept/", "m8")
    assert (house.duty("2"), house.duty("8")) == (SHIFT, [])
    county.post(f"trades/{trade}/approve/", "station_officer")
    assert (house.duty("2"), house.duty("8")) == ([], SHIFT)
    county.post(f"trades/{trade}/cancel/", "station_officer")
    assert (house.duty("2"), house.duty("8")) == (SHIFT, [])


def test_a_swap_has_both_legs_and_needs_someone_over_both_stations(house, county):
    house.roster("8", "12 07:00", "13 07:00", station="801")
    trade = house.trade("2", "8", steps="accept", back_starts=at("12 07:00"), back_ends=at("13 07:00"))["id"]
    county.post(f"trades/{trade}/approve/", "station_officer", expect=403)
    county.post(f"trades/{trade}/approve/", "duty_chief")
    assert (house.duty("2"), house.duty("8")) == ([("12 07:00", "13 07:00", "801")], SHIFT)


def test_nobody_approves_their_own_trade(house, county):
    county.user("m2").roles.create(role=Role.STATION_OFFICER, station=county.station("823"))
    county.post(f"trades/{house.trade('2', '8', steps='accept')['id']}/approve/", "m2", expect=403)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda house: house.change("8", expires={"driver": "2026-06-10"}), "would lose E823 and TK823"),
        (lambda house: house.roster("8", "10 19:00", "11 19:00", station="801"), "already on duty at Station 801"),
        (lambda house: house.add("leave", "8", "10 00:00", "10 08:00"), "not available"),
        (lambda house: house.add("sick", "2", "10 07:00", "10 12:00"), "not scheduled"),
    ],
)
def test_approval_checks_everything_again(house, county, change, cause):
    trade = house.trade("2", "8", steps="accept")["id"]
    change(house)
    assert cause in county.post(f"trades/{trade}/approve/", "station_officer", expect=409)["detail"]


def test_one_shift_cannot_be_traded_twice(house, county):
    house.hire("9")
    second = house.trade("2", "9", steps="accept")["id"]
    house.trade("2", "8", steps="accept approve")
    county.post(f"trades/{second}/approve/", "station_officer", expect=409)


def test_a_long_run_warns_but_is_allowed(house):
    house.roster("8", "11 07:00", "12 07:00")
    assert "48 consecutive hours; the limit is 36" in house.trade("2", "8", steps="accept approve")["warnings"][0]


def test_a_change_of_rotation_flags_only_the_trades_that_it_touches(house, county):
    house.hire("9")
    house.trade("2", "8", steps="accept approve")
    house.trade("3", "9", steps="accept approve")
    house.change("8", station=county.station("801"))
    house.place("8", "24/72", "A")
    house.place("9", "24/72", "C")
    assert {each["taker"]: bool(each["flag"]) for each in county.get("trades/")["results"]} == {"8": True, "9": False}
    assert county.inbox("station_officer")[-1].subject == "Check the trade: Member8 for Member2"
    assert house.duty("8", until="12 07:00") == SHIFT


def test_a_vacancy_goes_to_the_qualified_and_rested_with_least_overtime_first(house, county):
    for number in "ABCDEFG":
        house.hire(number, "emt" if number == "A" else "firefighter driver")
    house.roster("B", "09 12:00", "10 01:00")  # six hours of rest
    house.roster("C", "11 07:00", "12 07:00")  # it would make 48 hours
    for number, ends in (("8", "01 19:00"), ("D", "01 15:00"), ("E", "01 08:00")):
        house.add("overtime", number, "01 07:00", ends)
    vacancy = house.offer("driver")
    assert vacancy["offered_to"] == ["F", "G", "E"]
    county.post(f"vacancies/{vacancy['id']}/accept/", "mD", expect=404)
    county.post(f"vacancies/{vacancy['id']}/decline/", "mG")
    county.wait(minutes=15)
    assert county.get("vacancies/")["results"][0]["offered_to"] == ["F", "G", "E", "D", "8"]
    county.wait(minutes=15)
    assert county.inbox("battalion_chief")[-1].subject == "Not filled yet: Driver at Station 823"


def test_accepting_closes_the_gap_and_the_second_is_told(house, county):
    house.hire("9")
    house.add("sick", "2", "10 07:00", "11 07:00", by="m2")
    vacancy = house.offer(" ".join(house.periods()[0]["cure_needs"][0]))["id"]
    county.post(f"vacancies/{vacancy}/accept/", "m9")
    assert house.outlook() == [("10 07:00", 5, "dedicated")]
    assert county.post(f"vacancies/{vacancy}/accept/", "m8", expect=409)["detail"] == "Member9 has already taken it."


def test_one_member_cannot_take_two_vacancies_at_once(house, county):
    first, second = (house.offer("driver")["id"] for _ in range(2))
    county.post(f"vacancies/{first}/accept/", "m8")
    county.post(f"vacancies/{second}/accept/", "m8", expect=409)


def test_of_three_who_accept_together_one_gets_it(committed_county):
    house = House(committed_county)
    for number in "789":
        house.hire(number)
    path = f"/api/v1/vacancies/{house.offer('driver')['id']}/accept/"
    clients = [committed_county.api(f"m{number}") for number in "789"]
    answers = at_once(*(lambda client=client: client.post(path).status_code for client in clients))
    assert (sorted(answers), Period.objects.count()) == ([200, 409, 409], 1)


def test_a_standing_detail_does_not_move_a_vacancy_that_is_taken_later(house, county):
    house.roster("8", "12 07:00", "13 07:00")
    house.add("detail", "8", "09 07:00", "30 07:00", station="850", directed_by="Lt. Alder")
    county.wait(seconds=1)
    county.post(f"vacancies/{house.offer('driver')['id']}/accept/", "m8")
    assert house.duty("8") == [*SHIFT, ("12 07:00", "13 07:00", "850")]


def test_a_commitment_is_not_traded_and_leave_does_not_flag_a_trade(house, county):
    house.hire("7", kind="volunteer")
    house.add("commitment", "7", "10 07:00", "11 07:00", by="m7")
    house.trade("7", "8", expect=409)
    house.trade("2", "8", steps="accept approve")
    house.add("leave", "2", "09 07:00", "20 07:00")
    assert county.get("trades/")["results"][0]["flag"] == ""
