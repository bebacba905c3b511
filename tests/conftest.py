import pytest

import reference
from bench import Bench
from programs import Station


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "station" in item.fixturenames:
            item.add_marker(pytest.mark.station)


@pytest.fixture
def station(tmp_path):
    station = Station(tmp_path)
    yield station
    if station.process:
        station.process.kill()
        station.process.wait()


@pytest.fixture
def bench(station):
    return Bench(station)


@pytest.fixture
def alert_file(tmp_path):
    """Merikotka's alert, twice with no gap."""
    samples = reference.on_air([reference.vhf_iq(reference.ALERT, repeats=2)])
    return reference.write_sigmf(tmp_path / "alert", samples)
