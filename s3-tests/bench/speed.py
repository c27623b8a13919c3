"""Requests a second: beside the peers, without two disks, out of the page cache, and in a cluster."""

import contextlib
import shutil
import time
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import chart
from client import Failure, call
from load import KIB, MIB, WORKLOADS, Round, Trial, Workload, in_turns
from servers import Octavo, Target, evict, peer


def warm_up(octavo: Octavo, options: Namespace) -> None:
    """Four JIT compilers on the same cores need longer than the one round that is not counted."""
    for name in ("put-4k", "get-4k"):
        trial = Trial(octavo, WORKLOADS[name])
        rates = [trial.run(options.seconds).rate for _ in range(options.warm_up // (1 if name == "put-4k" else 3))]
        print(f"{name} on {octavo.name}, warming up: {', '.join(f'{rate:.0f}' for rate in rates)}")


def compare(targets: list[Target], options: Namespace) -> dict[str, dict[str, Round]]:
    print(f"{'workload':14} {'target':8} {'a second':>9} {'MiB/s':>7} {'p99 ms':>7} {'CPU µs':>7}  first / this")
    figures = {}
    for name in options.only:
        workload = WORKLOADS[name]
        trials = [Trial(target, workload) for target in targets if target.speaks_s3 or workload.verb != "LIST"]
        figures[name] = in_turns({t.target.name: partial(t.run, options.seconds) for t in trials}, options.rounds)
        first = figures[name][targets[0].name]
        for target, one in figures[name].items():
            mebibytes = "" if workload.verb == "LIST" else f"{one.rate * workload.size / MIB:.0f}"
            cpu = f"{one.cpu_micros:.0f}" if one.cpu_seconds else ""
            print(f"{name:14} {target:8} {one.rate:9.1f} {mebibytes:>7} {one.p99_ms:7.1f} {cpu:>7}  {first.rate / one.rate:.2f}")
    return figures


def requests(folder: Path, options: Namespace) -> None:
    """each workload beside the peers"""
    with contextlib.ExitStack() as running:
        targets = [running.enter_context(Octavo(folder / "octavo")),
                   *(running.enter_context(peer(name, folder / name)) for name in options.peers)]
        figures = compare(targets, options)
    if options.chart:
        options.chart.write_text(chart.bars({name: {target: one.rate for target, one in rounds.items()}
                                             for name, rounds in figures.items()}))


def cluster(folder: Path, options: Namespace) -> None:
    """four nodes of two disks beside a lone node"""
    with Octavo(folder / "cluster", 4) as nodes, Octavo(folder / "alone") as alone:
        nodes.await_health("healthy")
        warm_up(nodes, options)
        warm_up(alone, options)
        compare([nodes, alone], options)


def streams(folder: Path, options: Namespace) -> None:
    """one stream of large objects against four"""
    with Octavo(folder) as octavo:
        for name in ("put-8m", "get-8m"):
            trial = Trial(octavo, WORKLOADS[name])
            one, four = in_turns({str(n): partial(trial.run, options.seconds, n) for n in (1, 4)}, options.rounds).values()
            print(f"{name}: {one.rate:.1f} a second on one connection, {four.rate:.1f} on four: {one.rate / four.rate:.0%}")


def degraded(folder: Path, options: Namespace) -> None:
    """reads with two of the eight disks gone"""
    with Octavo(folder / "whole") as whole, Octavo(folder / "broken") as broken:
        trials = {name: [Trial(store, WORKLOADS[name]) for store in (whole, broken)]
                  for name in ("get-4k", "get-256k", "get-8m")}
        time.sleep(15)  # small objects leave memory for the disks
        # The last disks, since the state folder lies on the first.
        for disk in broken.disks[-2:]:
            # An empty or missing folder would be rebuilt. One with a stranger's file in it is left alone.
            blocked = disk.with_suffix(".blocked")
            blocked.mkdir()
            (blocked / "stranger").touch()
            gone = disk.rename(disk.with_suffix(".gone"))
            blocked.rename(disk)
            shutil.rmtree(gone)
        broken.await_health("degraded")
        for name, pair in trials.items():
            runs = {trial.target.folder.name: partial(trial.run, options.seconds) for trial in pair}
            healthy, lacking = in_turns(runs, options.rounds).values()
            print(f"{name}: {healthy.rate:.0f} a second, {lacking.rate:.0f} without two disks: {lacking.rate / healthy.rate:.0%}")
        if broken.status()["health"] != "degraded":
            raise Failure("the store has healed while it was measured")


def cold(folder: Path, options: Namespace) -> None:
    """one pass over objects that are not in the page cache, beside nginx"""
    with Octavo(folder / "octavo") as octavo, peer("nginx", folder / "nginx") as nginx:
        for workload in (Workload("GET", 256 * KIB, 16, 2000), Workload("GET", 8 * MIB, 4, 128)):
            trials = [Trial(target, workload) for target in (octavo, nginx)]
            ours, theirs = in_turns({t.target.name: partial(cold_pass, t, folder) for t in trials}, options.rounds).values()
            print(f"get of {workload.size // KIB} KiB: {ours.rate * workload.size / MIB:.0f} MiB/s, "
                  f"nginx {theirs.rate * workload.size / MIB:.0f} MiB/s: {ours.rate / theirs.rate:.2f}")


def cold_pass(trial: Trial, folder: Path) -> Round:
    """wrk cannot stop after one pass, so this client is Python's."""
    evict(folder)
    began = time.monotonic()
    with ThreadPoolExecutor(trial.workload.connections) as pool:
        if not all(pool.map(lambda path: call(trial.target.port, "GET", path) == trial.body, trial.paths)):
            raise Failure(f"{trial.target.name}: an object differs from what was written")
    return Round(len(trial.paths), time.monotonic() - began, 0, 0)
