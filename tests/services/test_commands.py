"""`watchdesk serve` and `watchdesk demo`, as a person at a terminal meets them."""

import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import sysconfig
import urllib.request
import venv
from contextlib import closing
from urllib.parse import urlencode

import pytest

from config.folders import ROOT
from tests.harness.processes import HOST, Process, wait_for


@pytest.fixture
def listener():
    with socket.create_server((HOST, 0)) as taken:
        taken.setblocking(False)
        yield taken


def contents(site):
    with closing(sqlite3.connect(site.data / "watchdesk.sqlite3")) as database:
        return list(database.iterdump())


def test_demo_refuses_a_real_departments_folder(on_sqlite):
    with closing(sqlite3.connect(on_sqlite.data / "watchdesk.sqlite3", isolation_level=None)) as database:
        database.execute("UPDATE department_department SET is_sample = 0")
    before = contents(on_sqlite)

    demo = on_sqlite.watchdesk("demo", "--port", str(on_sqlite.port))

    assert demo.wait() == 1
    assert f"{on_sqlite.data} holds a real department" in demo.output
    assert contents(on_sqlite) == before


@pytest.fixture
def installed(tmp_path):
    """The `watchdesk` of a wheel, in an environment that shares this one's other packages but not the checkout."""
    junk = shutil.ignore_patterns(".*", "data", "build", "__pycache__", "*.egg-info")
    source, python = shutil.copytree(ROOT, tmp_path / "source", ignore=junk), tmp_path / "venv" / "bin" / "python"
    venv.create(tmp_path / "venv")
    pip, offline = [sys.executable, "-m", "pip", "--quiet"], ["--no-deps", "--no-index"]
    subprocess.run([*pip, "wheel", *offline, "--no-build-isolation", "--wheel-dir", tmp_path, source], check=True)
    subprocess.run([*pip, "--python", python, "install", *offline, *tmp_path.glob("*.whl")], check=True)
    shutil.rmtree(source)
    (next(tmp_path.glob("venv/lib/*/site-packages")) / "others.pth").write_text(sysconfig.get_path("purelib"))
    return python.with_name("watchdesk")


def test_a_wheel_runs_the_demo_from_any_folder_and_ignores_a_departments_servers(empty, listener, installed):
    address = f"{HOST}:{listener.getsockname()[1]}"
    env = empty.env | {"DATABASE_URL": f"postgresql://{address}/real", "REDIS_URL": f"redis://{address}/0"}
    del env["PYTHONPATH"]
    command = [str(installed), "demo", "--port", str(empty.port)]
    empty.processes.append(demo := Process(command, env=env, cwd=empty.cwd, log=empty.cwd.parent / "demo.log"))
    empty.wait_for_health(200, demo)

    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())

    def opened(path, **form):
        with browser.open(empty.url + path, urlencode(form).encode() or None) as answer:
            return answer.read()

    page = opened("/sign-in/").decode()
    action, token = re.search(r'action="(/sample/.*?)".*?csrfmiddlewaretoken" value="(\w+)"', page, re.DOTALL).groups()
    opened(action, csrfmiddlewaretoken=token, role="battalion_chief")
    for path in ("/board/", "/coverage/", "/boxes/"):
        for file in re.findall(r'"(/static/[^"]+)"', opened(path).decode()):
            assert opened(file)
    for path in ("/challenges/1/pdf/", "/events/1/iap/1/pdf/", "/production/monthly/"):
        assert opened(path).startswith(b"%PDF")
    with pytest.raises(BlockingIOError):
        listener.accept()


def test_the_deployed_settings_pass_the_deployment_checks(empty):
    lines = (ROOT / "deploy" / "watchdesk.env").read_text().splitlines()
    empty.env["WATCHDESK_URL"] = dict(line.split("=", 1) for line in lines)["WATCHDESK_URL"]
    check = empty.watchdesk("check", "--deploy", "--fail-level", "WARNING")
    assert check.wait() == 0, check.output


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
