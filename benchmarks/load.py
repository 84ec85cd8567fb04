"""A load on bare sockets. It shares the server's cores, and a costly client would flatter every ratio."""

import select
import socket
import time

from tests.harness.processes import HOST, PATIENCE

IN_FLIGHT = 4
MOST_REQUESTS = 20_000


def rate(port: int, path: str, *, session: str, status: int, seconds: float) -> float:
    """Requests a second. Any other status raises."""
    request = f"GET {path} HTTP/1.1\r\nHost: {HOST}\r\nCookie: sessionid={session}\r\nConnection: close\r\n\r\n"

    def send() -> socket.socket:
        connection = socket.create_connection((HOST, port), PATIENCE)
        connection.sendall(request.encode())
        return connection

    # Each answer is taken as it comes, since gunicorn waits for its caller to close.
    start, done = time.perf_counter(), 0
    waiting = {send(): b"" for _ in range(IN_FLIGHT)}
    while waiting:
        if not (ready := select.select(list(waiting), [], [], PATIENCE)[0]):
            raise TimeoutError(f"{path} did not answer")
        for connection in ready:
            if part := connection.recv(1 << 18):
                waiting[connection] = waiting[connection] or part
                continue
            connection.close()
            if not (head := waiting.pop(connection)).startswith(b"HTTP/1.1 %d" % status):
                raise RuntimeError(f"{path} answered {head[:40]!r}, not {status}")
            done += 1
            if time.perf_counter() - start < seconds and done < MOST_REQUESTS:
                waiting[send()] = b""
    return done / (time.perf_counter() - start)
