import pytest

from tests.events.planner import Planner


@pytest.fixture
def planner(watch):
    return Planner(watch)
