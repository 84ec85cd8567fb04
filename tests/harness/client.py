"""Plain HTTP to a site. It follows no redirect and heeds no proxy."""

import json
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection
from typing import Any

from tests.harness.processes import HOST, PATIENCE


@dataclass(frozen=True)
class Answer:
    status: int
    text: str

    def json(self) -> Any:
        return json.loads(self.text)


def request(port: int, path: str, *, body: str | None = None, headers: Mapping[str, str] | None = None) -> Answer:
    """A POST if it has a body."""
    with closing(HTTPConnection(HOST, port, timeout=PATIENCE)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        return Answer(response.status, response.read().decode(errors="replace"))


@dataclass(frozen=True)
class Api:
    """Paths start after /api/v1/. A refusal raises."""

    port: int
    token: str

    def get(self, path: str) -> Any:
        return self._call(path, None)

    def post(self, path: str, **data: Any) -> Any:
        return self._call(path, json.dumps(data))

    def report(self, station: str, qualified: int) -> Any:
        """Everyone holds every qualification but ALS."""
        counts = dict.fromkeys(("qualified", "drivers", "officers", "emts"), qualified)
        return self.post(f"stations/{station}/staffing/", **counts, als=0, last_name="Alder", id_number="1001")

    def _call(self, path: str, body: str | None) -> Any:
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        answer = request(self.port, f"/api/v1/{path}", body=body, headers=headers)
        if answer.status not in (200, 201):
            raise RuntimeError(f"{path} answered {answer.status}: {answer.text}")
        return answer.json()
