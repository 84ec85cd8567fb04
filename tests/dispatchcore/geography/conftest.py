import pytest

from tests.dispatchcore.geography.maps import Map


@pytest.fixture
def drawn(county, tmp_path):
    return Map(county, tmp_path)
