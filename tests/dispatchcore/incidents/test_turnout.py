import pytest

from dispatchcore.department.models import Member
from tests.county import SIGNED, from_now, local


@pytest.fixture
def trio(watch):
    """Station 823 is first due, so the tests' own officer and chiefs are the ones concerned."""
    watch.list_station("823", 100)
    watch.county.report("823", 6)
    watch.station(200, "E2 A2")
    watch.station(300, "E3 A3")
    watch.county.clear_inboxes()
    return watch


class TestPrinceGeorges:
    @pytest.mark.parametrize(("seconds", "late"), [(60, False), (61, True), (119, True)])
    def test_a_response_after_a_minute_is_late_and_no_failure(self, trio, seconds, late):
        call = trio.dispatch("OUTSID1")
        trio.county.wait(seconds=seconds)
        assert call.say("E823", "responding", crew=4, by="station_officer")["late"] == late
        trio.county.wait(minutes=5)
        assert (trio.failures(), trio.said(), len(call.remarks())) == ([], [], int(late))

    def test_response_checks_come_at_a_minute_in_due_order(self, trio):
        trio.dispatch("GASLK3")
        trio.county.wait(seconds=59)
        assert trio.prompts() == []
        trio.county.wait(seconds=1)
        assert [each["unit"] for each in trio.prompts("check")] == ["TK823", "E2", "E3"]

    def test_at_two_minutes_it_is_noted_held_replaced_and_both_chiefs_are_told(self, trio):
        call = trio.dispatch("OUTSID1")
        trio.county.wait(seconds=120)
        (failure,) = trio.failures()
        assert failure.items() >= {"unit": "E823", "incident": call.pk, "reviewed": False, "held": True}.items()
        assert failure["failed_at"] == "2026-06-09T06:02:00-04:00"
        assert call.states() == {"E2": "dispatched", "E823": "failed"}
        assert call.remarks() == ["FTR: E823 failed to respond within 2:00."]
        assert (trio.county.statuses("E823"), "Phone Station 823" in trio.said("phone")[0]) == ("UAS", True)
        for chief in ("duty_chief", "battalion_chief"):
            assert "FTR: E823, Station 823" in [notice.subject for notice in trio.county.inbox(chief)]

    def test_the_replacement_has_a_timer_of_its_own_and_the_last_leaves_the_slot_showing(self, trio):
        call = trio.dispatch("OUTSID1")
        trio.county.wait(seconds=120)
        trio.county.wait(seconds=119)
        assert len(trio.failures()) == 1
        trio.county.wait(seconds=1)
        trio.county.wait(seconds=120)
        assert [failure["unit"] for failure in trio.failures()] == ["E3", "E2", "E823"]
        assert "no like unit was available" in call.read()["unfilled"][0]["why"]

    def test_the_replacement_is_never_the_same_absent_crew(self, trio):
        call = trio.dispatch("INVEST1")
        trio.county.wait(seconds=120)
        assert call.states() == {"E2": "dispatched", "E823": "failed"}

    def test_only_the_duty_chief_or_designee_releases_the_hold(self, trio):
        county = trio.county
        trio.dispatch("OUTSID1")
        county.wait(seconds=120)
        county.report("823", 9)
        for other in ("station_officer", "battalion_chief", "psc_supervisor"):
            county.set_status("E823", "AIQ", by=other, expect=409)
            county.post("units/E823/release/", by=other, expect=403)
        county.set_status("E823", "OOS", cause="apparatus")
        county.set_status("E823", "AIQ")
        assert county.statuses("E823") == "UAS"
        county.post("duty-chiefs/", chief="duty_chief", designee="member", starts=from_now(), ends=from_now(hours=1))
        county.report("823", 2)
        assert county.post("units/E823/release/", by="member")["causes"] == ["staffing"]

    def test_the_duty_chief_can_release_by_status_too(self, trio):
        trio.dispatch("OUTSID1")
        trio.county.wait(seconds=120)
        assert trio.county.post("units/E823/status/", by="duty_chief", status="AIQ", **SIGNED)["available"]

    def test_a_hold_on_the_only_ambulance_starts_the_restriction(self, trio):
        trio.dispatch("BLS1")
        trio.county.wait(seconds=120)
        assert trio.county.unit("E823")["restricted"]
        trio.county.post("stations/823/lift/", by="battalion_chief", expect=409)

    def test_an_early_extra_is_released_if_the_first_responds(self, trio):
        call = trio.dispatch("OUTSID1")
        call.post("units/E823/extra")
        call.post("units/E823/extra", expect=409)
        call.say("E823", "responding", crew=3)
        assert (call.states(), trio.county.unit("E2")["available"]) == ({"E823": "responding", "E2": "cancelled"}, True)

    def test_an_early_extra_is_the_replacement_if_the_first_fails(self, trio):
        call = trio.dispatch("OUTSID1")
        call.post("units/E823/extra")
        call.say("E2", "responding")
        trio.county.wait(seconds=120)
        assert (call.states(), call.read()["unfilled"]) == ({"E2": "responding", "E823": "failed"}, [])


class TestTimestampsDecide:
    def test_a_response_after_the_deadline_is_a_failure_even_if_no_sweep_has_run(self, trio):
        call = trio.dispatch("OUTSID1")
        trio.county.clock.shift(121)
        assert call.say("E823", "responding")["state"] == "responding"
        trio.county.wait(seconds=1)
        assert ([f["failed_at"] for f in trio.failures()], list(call.states())) == (
            ["2026-06-09T06:02:00-04:00"],
            ["E823"],
        )
        call.say("E823", "cleared")
        assert trio.county.statuses("E823") == "UAS"

    @pytest.mark.parametrize(("late", "sent"), [(300, True), (301, False)])
    def test_a_deadline_found_over_five_minutes_late_only_offers_its_replacement(self, trio, late, sent):
        call = trio.dispatch("OUTSID1")
        trio.county.wait(seconds=120 + late)
        assert trio.failures()[0]["failed_at"] == "2026-06-09T06:02:00-04:00"
        assert ("E2" in call.states(), len(call.read()["unfilled"])) == (sent, int(not sent))

    def test_a_late_message_stamped_in_time_voids_the_failure_and_asks_about_the_replacement(self, trio):
        call, in_time = trio.dispatch("OUTSID1"), from_now(seconds=50)
        trio.county.wait(seconds=130)
        call.say("E823", "responding", at=in_time, by="station_officer", expect=403)
        call.say("E823", "responding", at=in_time, crew=4)
        assert trio.failures()[0].items() >= {"voided": True, "held": False}.items()
        assert (call.states(), trio.county.statuses("E823")) == ({"E823": "responding", "E2": "dispatched"}, "AIQ")
        assert [each["unit"] for each in trio.prompts("replacement")] == ["E2"]

    def test_an_officer_cannot_dodge_the_timer_by_clearing(self, trio):
        trio.dispatch("OUTSID1").say("E823", "cleared", by="station_officer", expect=409)

    def test_the_timer_runs_on_real_seconds_through_the_repeated_hour(self, trio):
        trio.county.clock.move_to(local("2026-11-01 01:59"))
        trio.county.restart_timers()
        trio.dispatch("OUTSID1")
        trio.county.wait(seconds=120)
        assert trio.failures()[0]["failed_at"] == "2026-11-01T01:01:00-05:00"


class TestBaltimore:
    @pytest.fixture(autouse=True)
    def profile(self, watch):
        watch.follow_baltimore()

    @pytest.mark.parametrize(
        ("staffing", "time", "call_type", "limit"),
        [
            ("career", "07:00:00", "OUTSID1", 45),
            ("career", "22:59:59", "BLS1", 45),
            ("career", "23:00:00", "OUTSID1", 90),
            ("career", "06:59:59", "OUTSID1", 90),
            ("combination", "12:00:00", "OUTSID1", 45),
            ("volunteer", "12:00:00", "OUTSID1", 180),
            ("career", "12:00:00", "SERV1", 600),
            ("volunteer", "12:00:00", "BLS0", 600),
        ],
    )
    def test_challenge_at_the_limit_and_failure_thirty_seconds_later_with_no_hold(
        self, watch, staffing, time, call_type, limit
    ):
        watch.station(100, "E1 A1", staffing=staffing)
        watch.station(200, "E2 A2")
        watch.county.go_to(f"2026-06-09 {time}")
        call = watch.dispatch(call_type)
        watch.county.wait(seconds=limit - 1)
        assert watch.said("challenge") == []
        watch.county.wait(seconds=1)
        assert len(watch.said("challenge")) == 2
        watch.county.wait(seconds=29)
        assert watch.failures() == []
        watch.county.wait(seconds=1)
        (failure,) = watch.failures()
        assert (watch.county.unit(failure["unit"])["available"], list(call.states().values())) == (
            True,
            ["dispatched", "failed"],
        )
        assert len(watch.said("phone")) == (1 if staffing == "volunteer" else 2)

    @pytest.mark.parametrize(
        ("kinds", "limit"), [(("volunteer",) * 2, "06:03:00"), (("volunteer", "career"), "06:01:30")]
    )
    def test_a_combination_crew_is_volunteer_only_if_all_are_known_to_be(self, watch, kinds, limit):
        for number, kind in enumerate(kinds):
            Member.objects.filter(pk=watch.county.add_member(str(number), "driver emt").pk).update(kind=kind)
        watch.county.post("stations/823/staffing/", members=["0", "1"], **SIGNED)
        assert limit in watch.dispatch("BLS1").read()["units"][0]["late_at"]

    def test_no_answer_on_both_talk_groups_is_a_failure_at_once(self, trio):
        trio.dispatch("OUTSID1")
        trio.county.wait(seconds=95)
        for prompt, failures in zip(trio.prompts("challenge"), (0, 1), strict=True):
            trio.county.post(f"prompts/{prompt['id']}/done/")
            assert len(trio.failures()) == failures
        assert trio.failures()[0]["failed_at"] == "2026-06-09T06:01:35-04:00"

    def test_an_answer_to_the_challenge_is_only_late(self, trio):
        call = trio.dispatch("OUTSID1")
        trio.county.wait(seconds=100)
        assert call.say("E823", "responding")["late"]
        trio.county.wait(minutes=5)
        assert trio.failures() == trio.prompts() == []

    def test_the_three_minute_ems_timer_is_an_extra_alert(self, trio):
        trio.dispatch("BLS0")
        trio.county.wait(seconds=180)
        assert (trio.said(), trio.failures()) == (["Three-minute EMS timer: Ambulance 823 has not called out."], [])
