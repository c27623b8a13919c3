"""The time to start, and memory at idle and under a crowd of slow clients."""

import contextlib
import resource
import select
import socket
import time
from argparse import Namespace
from pathlib import Path

from client import Failure, head_lines
from load import KIB, MIB, WORKLOADS, Trial
from servers import Octavo

CROWD = 1000
CROWD_SECONDS = 20
BYTES_A_SECOND = 64 * KIB


def footprint(folder: Path, options: Namespace) -> None:
    """the start of an empty store, memory at idle, and 1,000 slow transfers at once"""
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    with Octavo(folder) as octavo, contextlib.ExitStack() as connections:
        time.sleep(10)
        print(f"ready after {octavo.ready_seconds:.1f} s; {octavo.resident_mib():.0f} MiB resident at idle")
        large, small = Trial(octavo, WORKLOADS["get-8m"]), Trial(octavo, WORKLOADS["get-256k"])
        uploads = [connections.enter_context(begin(octavo, "PUT", f"{large.bucket}/slow-{n}", 64 * MIB))
                   for n in range(CROWD // 2)]
        downloads = [connections.enter_context(begin(octavo, "GET", large.paths[n % len(large.paths)], None))
                     for n in range(CROWD // 2)]
        for _ in range(CROWD_SECONDS):
            began = time.monotonic()
            trickle(uploads, downloads, large.body[:BYTES_A_SECOND])
            time.sleep(max(0, began + 1 - time.monotonic()))
        others = small.run(options.seconds)
        trickle(uploads, downloads, large.body[:BYTES_A_SECOND])
        print(f"with {CROWD} slow transfers: at most {octavo.resident_mib('VmHWM'):.0f} MiB resident; "
              f"others get 256 KiB {others.rate:.0f} times a second, p99 {others.p99_ms:.0f} ms")


def begin(octavo: Octavo, verb: str, path: str, length: int | None) -> socket.socket:
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BYTES_A_SECOND)
    # With the large segments of loopback, the kernel would take much of each download off the server.
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1400)
    connection.settimeout(30)
    connection.connect(("127.0.0.1", octavo.port))
    connection.sendall("\r\n".join([*head_lines(octavo.port, verb, path, "", length), "", ""]).encode())
    return connection


def trickle(uploads: list[socket.socket], downloads: list[socket.socket], piece: bytes) -> None:
    for upload in uploads:
        upload.sendall(piece)
        answers = select.poll()
        answers.register(upload, select.POLLIN)
        if answers.poll(0):
            raise Failure(f"a slow upload has been refused: {upload.recv(300)!r}")
    for download in downloads:
        received = download.recv(len(piece))
        if not received or (received.startswith(b"HTTP/1.1 ") and not received.startswith(b"HTTP/1.1 200")):
            raise Failure(f"a slow download has been refused: {received[:300]!r}")
