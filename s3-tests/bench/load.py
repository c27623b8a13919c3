"""Workloads, sent by wrk. Requests are signed beforehand, so the client takes little of the CPU that it shares."""

import json
import os
import random
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from client import Failure, bucket_name, call, head_lines
from servers import Target

KIB, MIB = 1 << 10, 1 << 20


@dataclass(frozen=True)
class Workload:
    verb: str
    size: int
    connections: int
    keys: int


WORKLOADS = {
    "put-4k": Workload("PUT", 4 * KIB, 32, 100_000),
    "put-4k-serial": Workload("PUT", 4 * KIB, 1, 20_000),
    "get-4k": Workload("GET", 4 * KIB, 32, 5_000),
    "put-256k": Workload("PUT", 256 * KIB, 16, 10_000),
    "get-256k": Workload("GET", 256 * KIB, 16, 500),
    "put-8m": Workload("PUT", 8 * MIB, 4, 400),
    "get-8m": Workload("GET", 8 * MIB, 4, 32),
    "list-1000": Workload("LIST", 4 * KIB, 4, 5_000),
}

REPORT = r"""
function done(s, latency)
  local e = s.errors
  print(string.format('{"requests": %d, "seconds": %f, "p99_ms": %f, "longest_ms": %f, "errors": %d}', s.requests,
    s.duration / 1e6, latency:percentile(99) / 1000, latency.max / 1000, e.connect + e.read + e.write + e.status + e.timeout))
end
"""

REPLAY = r"""
local heads, body, sent = {}, "", 0
function init(args)
  for line in io.lines(args[1]) do heads[#heads + 1] = line:gsub("\t", "\r\n") .. "\r\n\r\n" end
  body = io.open(args[2], "rb"):read("*a")
end
function request()
  sent = sent + 1
  return heads[sent % #heads + 1] .. body
end
"""


@dataclass(frozen=True)
class Round:
    requests: int
    seconds: float
    p99_ms: float
    cpu_seconds: float
    longest_ms: float = 0

    @property
    def rate(self) -> float:
        return self.requests / self.seconds

    @property
    def cpu_micros(self) -> float:
        """The servers' processor time for one request."""
        return 1e6 * self.cpu_seconds / self.requests


def wrk(target: Target, script: str, connections: int, seconds: int, *arguments: object) -> Round:
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as file:
        file.write(script + REPORT)
        file.flush()
        command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=60s", f"-s{file.name}",
                   f"http://127.0.0.1:{target.port}", "--", *map(str, arguments)]
        cpu_before = target.cpu_seconds()
        result = json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1])
    if result["errors"] or not result["requests"]:
        raise Failure(f"{target.name}: {result['errors']} of {result['requests']} requests failed")
    return Round(result["requests"], result["seconds"], result["p99_ms"], target.cpu_seconds() - cpu_before, result["longest_ms"])


def replay(target: Target, heads: list[list[str]], body: bytes, connections: int, seconds: int) -> Round:
    """Sends the requests in turn, again and again."""
    with tempfile.TemporaryDirectory() as scratch:
        heads_file, body_file = Path(scratch, "heads"), Path(scratch, "body")
        heads_file.write_text("\n".join("\t".join(head) for head in heads))
        body_file.write_bytes(body)
        return wrk(target, REPLAY, connections, seconds, heads_file, body_file)


def median(rounds: list[Round]) -> Round:
    return sorted(rounds, key=lambda one: one.rate)[len(rounds) // 2]


class Trial:
    """One workload on one target, in a bucket of its own."""

    def __init__(self, target: Target, workload: Workload) -> None:
        self.target, self.workload = target, workload
        self.bucket = bucket_name()
        self.body = os.urandom(workload.size)
        rng = random.Random(1)
        self.paths = [f"{self.bucket}/{rng.getrandbits(64):016x}" for _ in range(workload.keys)]
        if target.speaks_s3:
            call(target.port, "PUT", self.bucket)
        if workload.verb != "PUT":
            with ThreadPoolExecutor(8) as pool:
                list(pool.map(lambda path: call(target.port, "PUT", path, body=self.body), self.paths))

    def run(self, seconds: int, connections: int | None = None) -> Round:
        port, verb = self.target.port, self.workload.verb
        if verb == "LIST":
            heads = [head_lines(port, "GET", self.bucket, "list-type=2")]
        else:
            heads = [head_lines(port, verb, path, "", len(self.body) if verb == "PUT" else None) for path in self.paths]
        if verb == "PUT":
            self.body = os.urandom(self.workload.size)  # or the last round's objects would pass the check
        body = self.body if verb == "PUT" else b""
        result = replay(self.target, heads, body, connections or self.workload.connections, seconds)
        self.check()
        return result

    def check(self) -> None:
        if self.workload.verb == "LIST":
            if call(self.target.port, "GET", self.bucket, "list-type=2").count(b"<Key>") != 1000:
                raise Failure(f"{self.target.name}: a page of a listing does not hold 1000 keys")
        elif any(call(self.target.port, "GET", path) != self.body for path in self.paths[2:5]):
            raise Failure(f"{self.target.name}: an object that was read back differs from what was written")


def in_turns(runs: dict[str, Callable[[], Round]], rounds: int) -> dict[str, Round]:
    """The median round of each, after one that is not counted."""
    results: dict[str, list[Round]] = {name: [] for name in runs}
    for _ in range(rounds + 1):
        for name, run in runs.items():
            results[name].append(run())
            os.sync()  # what one target has left unwritten must not slow the next
    return {name: median(all_rounds[1:]) for name, all_rounds in results.items()}
