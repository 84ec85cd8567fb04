import pytest

from tests.staffing.schedule.house import House


@pytest.fixture
def house(county):
    return House(county)
