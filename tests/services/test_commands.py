"""`watchdesk serve` and `watchdesk demo`, as a person at a terminal meets them."""

import signal
import socket
import sqlite3
from contextlib import closing

import pytest

from tests.harness.processes import HOST, wait_for


@pytest.fixture
def listener():
    with socket.create_server((HOST, 0)) as taken:
        taken.setblocking(False)
        yield taken


def contents(site):
    with closing(sqlite3.connect(site.data / "watchdesk.sqlite3")) as database:
        return list(database.iterdump())


def test_demo_refuses_a_real_departments_folder(empty):
    assert empty.watchdesk("migrate").wait() == 0
    assert empty.watchdesk("add_user", "chief", "--role", "administrator", "--token").wait() == 0
    before = contents(empty)

    demo = empty.watchdesk("demo", "--port", str(empty.port))

    assert demo.wait() == 1
    assert f"{empty.data} holds a real department" in demo.output
    assert contents(empty) == before


def test_demo_makes_its_county_and_ignores_a_departments_servers(empty, listener):
    address = f"{HOST}:{listener.getsockname()[1]}"
    empty.env |= {"DATABASE_URL": f"postgresql://{address}/real", "REDIS_URL": f"redis://{address}/0"}

    empty.start_embedded("demo")

    page = empty.get("/sign-in/").text
    assert "Sample county" in page
    assert 'value="station_officer"' in page
    assert (empty.data / "watchdesk.sqlite3").exists()
    with pytest.raises(BlockingIOError):
        listener.accept()


def test_a_busy_port_is_named_before_any_database_is_made(empty, listener):
    port = listener.getsockname()[1]

    server = empty.watchdesk("serve", "--port", str(port))

    assert server.wait() == 1
    assert f"Cannot listen on 127.0.0.1, port {port}" in server.output
    assert "--port" in server.output
    assert "Traceback" not in server.output
    assert not (empty.data / "watchdesk.sqlite3").exists()


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT], ids=["SIGTERM", "Ctrl-C"])
def test_the_server_stops_cleanly_and_leaves_nothing_outside_its_folder(on_sqlite, how):
    server = on_sqlite.start_embedded()
    said = server.output

    assert server.stop(how) == 0
    assert server.output == said
    assert list(on_sqlite.cwd.iterdir()) == []
    with pytest.raises(ConnectionRefusedError):
        on_sqlite.get("/health/")


def test_ctrl_c_while_the_sample_is_generated_leaves_none_of_it(empty):
    demo = empty.watchdesk("demo", "--port", str(empty.port))
    wait_for("the generator to start", lambda: "Generating" in demo.output)

    assert demo.stop(signal.SIGINT) == 0
    assert "Traceback" not in demo.output
    assert not [line for line in contents(empty) if "Sample County" in line]
