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
from servers import Octavo, evict

CONNECTIONS = 32
FILLING_CONNECTIONS = 256
FILLING_RATE_MAX = 30_000
# No request that was cut off at the end of a round is further back than this.
UNSURE = 20 * FILLING_CONNECTIONS
SAMPLE = 100_000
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
        self.chosen: list[str] = []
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

    def fill(self, objects: int) -> None:
        while self.count < objects:
            # Long rounds, since each overwrites the end of the last, and that garbage counts as space.
            self.put(min(120, 1 + (objects - self.count) // FILLING_RATE_MAX), FILLING_CONNECTIONS)
        self.chosen = self.sample(SAMPLE)

    def get(self, seconds: int) -> Round:
        """The same keys in every round."""
        heads = [head_lines(self.octavo.port, "GET", path) for path in self.chosen]
        return replay(self.octavo, heads, b"", CONNECTIONS, seconds)

    def warm(self) -> None:
        """Brings all those keys into the page cache."""
        seconds = 6
        while self.get(seconds).requests < SAMPLE:
            seconds *= 2

    def get_cold(self) -> Round:
        """One second, in which even a small store cannot read much of itself into the page cache."""
        evict(self.octavo.folder)
        return self.get(1)

    def list(self, seconds: int, query: str = "list-type=2") -> Round:
        keys = [path.removeprefix(self.bucket + "/").replace("/", "%2F") for path in self.sample(1000)]
        queries = [query if "delimiter" in query else f"{query}&start-after={key}" for key in keys]
        return replay(self.octavo, [head_lines(self.octavo.port, "GET", self.bucket, q) for q in queries], b"", 4, seconds)

    def check(self) -> None:
        if any(call(self.octavo.port, "GET", path) != self.body for path in self.sample(200)):
            raise Failure("an object differs from what was written")


def scale(folder: Path, options: Namespace) -> None:
    """speed, memory, files and space as a bucket fills with objects of 1 KiB, and a start after kill -9"""
    first, *later = options.objects
    with Octavo(folder / "growing") as octavo:
        pile = Pile(octavo, KIB)
        for objects in later:
            pile.fill(objects)
            # The machine's speed drifts, so each step takes turns with a new store of the first size.
            with Octavo(folder / f"beside-{objects}") as small:
                yardstick = Pile(small, KIB)
                yardstick.fill(first)
                time.sleep(options.settle)
                compare([yardstick, pile], options)


def compare(piles: list[Pile], options: Namespace) -> None:
    for pile in piles:
        sizes = pile.octavo.file_sizes()
        print(f"{pile.count} objects: {len(sizes)} files, {sum(sizes) / pile.count / KIB:.2f} KiB each, "
              f"{pile.octavo.resident_mib():.0f} MiB resident")
    for pile in reversed(piles):
        pile.warm()
    seconds = options.seconds
    runs = {"get": lambda pile: pile.get(seconds), "list": lambda pile: pile.list(seconds),
            "list folders": lambda pile: pile.list(seconds, "delimiter=%2F&list-type=2"),
            "get, cold": Pile.get_cold, "put": lambda pile: pile.put(seconds)}
    for name, run in runs.items():
        small, large = in_turns({str(n): partial(run, pile) for n, pile in enumerate(piles)}, options.rounds).values()
        print(f"  {name:12} {small.rate:6.0f} and {large.rate:6.0f} a second: {large.rate / small.rate:.0%}")
    for pile in piles:
        pile.octavo.kill()
        print(f"  ready {pile.octavo.start():.1f} s after kill -9 with {pile.count} objects")
        pile.check()


def sustained(folder: Path, options: Namespace) -> None:
    """new objects of 4 KiB, minute after minute"""
    with Octavo(folder) as octavo:
        pile = Pile(octavo, 4 * KIB)
        for minute in range(1, options.minutes + 1):
            one = pile.put(60)
            print(f"minute {minute}: {one.rate:.0f} a second, p99 {one.p99_ms:.1f} ms, longest {one.longest_ms:.0f} ms, "
                  f"{octavo.resident_mib():.0f} MiB resident, {sum(octavo.file_sizes()) / pile.count / KIB:.1f} KiB on disk for each")
        pile.check()
