import json
import sqlite3
import zipfile
from contextlib import closing

from tests.services.drill import Drill


def run(site, *command, expect=0):
    process = site.watchdesk(*map(str, command))
    assert process.wait() == expect, process.output
    return process.output


def contents(file):
    """Each table's rows. A restore gives the desk a new version, and waits for a new heartbeat."""
    with zipfile.ZipFile(file) as archive:
        tables = {name for name in archive.namelist() if name.endswith(".jsonl")}
        tables -= {"clock_desk.jsonl", "clock_heartbeat.jsonl"}
        return {name: [json.loads(line) for line in archive.open(name)] for name in tables}


def test_a_running_department_moves_to_postgresql_and_back_with_everything_intact(on_sqlite, on_postgres, tmp_path):
    first, second = tmp_path / "first.zip", tmp_path / "second.zip"
    on_sqlite.start()
    with Drill(on_sqlite) as drill:
        drill.keeps_writing()
        before = list(drill.acknowledged)
        run(on_sqlite, "backup", first)
    assert first.stat().st_mode & 0o077 == 0
    reports = [row for row in contents(first)["status_staffingreport.jsonl"] if before[0] in row]
    assert len(reports) == 1

    on_postgres.wait_for_health(503, on_postgres.gunicorn())
    assert "--overwrite" in run(on_postgres, "restore", first, expect=1)
    run(on_postgres, "restore", first, "--overwrite")
    run(on_postgres, "backup", second)
    assert contents(second) == contents(first)
    assert on_postgres.api("psc_supervisor").report("823", 5)["id"] > reports[0][0]

    on_sqlite.api("psc_supervisor").post("condition/", level=3, reason="After the backup")
    run(on_sqlite, "restore", second, "--overwrite")
    assert on_sqlite.api("psc_supervisor").get("condition/")["level"] == 1
    with closing(sqlite3.connect(on_sqlite.data / "watchdesk.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM sqlite_master WHERE type = 'trigger'").fetchone() == (2,)


def test_the_backup_of_an_earlier_release_is_migrated_and_a_damaged_one_changes_nothing(on_sqlite, tmp_path):
    site, old, damaged = on_sqlite, tmp_path / "old.zip", tmp_path / "damaged.zip"
    run(site, "migrate", "axes", "0008")
    run(site, "backup", old)
    run(site, "restore", old, "--overwrite")
    stations = Drill(site).rows(count := "SELECT count(*) FROM department_station")
    assert stations == [(45,)]

    run(site, "backup", old)
    content = bytearray(old.read_bytes())
    content[len(content) // 2] ^= 0xFF
    damaged.write_bytes(content)
    assert "damaged" in run(site, "restore", damaged, "--overwrite", expect=1)
    assert "not a backup" in run(site, "backup", site.data / "watchdesk.sqlite3", expect=1)
    assert Drill(site).rows(count) == stations
