"""What happens as small objects pile up."""

import json
import os
import random
import time
from argparse import Namespace
from functools import partial
from pathlib import Path

from client import Failure, bucket_name, call, head_lines
from load import KIB, Round, in_turns, replay, wrk
from servers import Octavo

CONNECTIONS = 32
FILLING_CONNECTIONS = 256
FILLING_RATE_MAX = 30_000
# No request that was cut off at the end of a round is further back than this.
UNSURE = 20 * FILLING_CONNECTIONS
SCATTER = 506_952_113

# Makes the same keys as Pile.path. wrk asks for one request that it does not send.
FILL = r"""
local bucket, number, body
function init(args)
  bucket, number, body = args[1], tonumber(args[2]) - 2, io.open(args[3], "rb"):read("*a")
end
function request()
  number = number + 1
  local n = math.max(0, number)
  return wrk.format("PUT", string.format("%s/%02d/%010.0f", bucket, n % 100, n * SCATTER % 4294967296), nil, body)
end
""".replace("SCATTER", str(SCATTER))


class Pile:
    """A bucket that anyone may write to, so that it can be filled without signing millions of requests."""

    def __init__(self, octavo: Octavo, size: int) -> None:
        self.octavo, self.bucket, self.body, self.count = octavo, bucket_name(), os.urandom(size), 0
        self.body_file = octavo.folder / "body"
        self.body_file.write_bytes(self.body)
        statement = {"Effect": "Allow", "Principal": "*", "Action": "s3:PutObject",
                     "Resource": f"arn:aws:s3:::{self.bucket[1:]}/*"}
        call(octavo.port, "PUT", self.bucket)
        call(octavo.port, "PUT", self.bucket, "policy=", json.dumps({"Version": "2012-10-17", "Statement": [statement]}).encode())

    def path(self, number: int) -> str:
        return f"{self.bucket}/{number % 100:02}/{number * SCATTER % 2**32:010}"

    def put(self, seconds: int, connections: int = CONNECTIONS) -> Round:
        """Adds new keys, scattered among the old ones in 100 folders."""
        # The requests that were cut off at the end of the last round are sent again.
        first = max(0, self.count - UNSURE)
        result = wrk(self.octavo, FILL, connections, seconds, self.bucket, first, self.body_file)
        self.count = max(self.count, first + result.requests)
        return result

    def sample(self, count: int) -> list[str]:
        return [self.path(random.randrange(self.count - UNSURE)) for _ in range(count)]

    def get(self, seconds: int, keys: int = 100_000) -> Round:
        """Each round draws its keys anew. Few of them are soon in the caches, and many are not."""
        heads = [head_lines(self.octavo.port, "GET", path) for path in self.sample(keys)]
        return replay(self.octavo, heads, b"", CONNECTIONS, seconds)

    def list(self, seconds: int, query: str = "list-type=2") -> Round:
        keys = [path.removeprefix(self.bucket + "/").replace("/", "%2F") for path in self.sample(1000)]
        queries = [query if "delimiter" in query else f"{query}&start-after={key}" for key in keys]
        return replay(self.octavo, [head_lines(self.octavo.port, "GET", self.bucket, q) for q in queries], b"", 4, seconds)

    def check(self) -> None:
        if any(call(self.octavo.port, "GET", path) != self.body for path in self.sample(200)):
            raise Failure("an object differs from what was written")


def scale(folder: Path, options: Namespace) -> None:
    """speed, memory, files and space as a bucket fills with objects of 1 KiB, and a start after kill -9"""
    print(f"{'objects':>10} {'put':>6} {'get':>6} {'of few':>6} {'list':>5} {'folders':>7} {'MiB resident':>12} {'files':>5} {'KiB each':>8} {'restart s':>9}")
    with Octavo(folder) as octavo:
        pile = Pile(octavo, KIB)
        for objects in options.objects:
            while pile.count < objects:
                # Long rounds, since each overwrites the end of the last, and that garbage counts as space.
                pile.put(min(120, 1 + (objects - pile.count) // FILLING_RATE_MAX), FILLING_CONNECTIONS)
            count = pile.count
            runs = {"get": pile.get, "few": partial(pile.get, keys=1000), "list": pile.list,
                    "folders": partial(pile.list, query="delimiter=%2F&list-type=2")}
            rates = in_turns({name: partial(run, options.seconds) for name, run in runs.items()}, options.rounds)
            time.sleep(options.settle)
            sizes = octavo.file_sizes()
            put = in_turns({"put": partial(pile.put, options.seconds)}, options.rounds)["put"]
            resident = octavo.resident_mib()
            octavo.kill()
            restart_seconds = octavo.start()
            pile.check()
            print(f"{count:10} {put.rate:6.0f} {rates['get'].rate:6.0f} {rates['few'].rate:6.0f} {rates['list'].rate:5.0f} "
                  f"{rates['folders'].rate:7.0f} {resident:12.0f} {len(sizes):5} {sum(sizes) / count / KIB:8.2f} {restart_seconds:9.1f}")


def sustained(folder: Path, options: Namespace) -> None:
    """new objects of 4 KiB, minute after minute"""
    with Octavo(folder) as octavo:
        pile = Pile(octavo, 4 * KIB)
        for minute in range(1, options.minutes + 1):
            one = pile.put(60)
            print(f"minute {minute}: {one.rate:.0f} a second, p99 {one.p99_ms:.1f} ms, {octavo.resident_mib():.0f} MiB resident, "
                  f"{sum(octavo.file_sizes()) / pile.count / KIB:.1f} KiB on disk for each")
        pile.check()
