"""Starts and stops what is measured, on 127.0.0.1, and watches its processes."""

import contextlib
import json
import os
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

from client import ACCESS_KEY, SECRET_KEY, Failure

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent.parent / "octavo"
PATIENCE_SECONDS = 120


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def evict(folder: Path) -> None:
    """Drops the files under a folder from the page cache."""
    os.sync()
    for path in folder.rglob("*"):
        with contextlib.suppress(FileNotFoundError, IsADirectoryError), open(path, "rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


class Target:
    def __init__(self, name: str, port: int, speaks_s3: bool = True) -> None:
        self.name, self.port, self.speaks_s3 = name, port, speaks_s3
        self.processes: list[subprocess.Popen[bytes]] = []

    def cpu_seconds(self) -> float:
        """Zero for a peer, whose processes are not watched."""
        stats = [Path(f"/proc/{p.pid}/stat").read_text().rpartition(")")[2].split() for p in self.processes]
        return sum(int(fields[11]) + int(fields[12]) for fields in stats) / os.sysconf("SC_CLK_TCK")


class Octavo(Target):
    """A store of eight disks with the default settings: a lone node, or a cluster that is asked through one node."""

    def __init__(self, folder: Path, nodes: int = 1) -> None:
        super().__init__("octavo" if nodes == 1 else f"{nodes} nodes", free_port())
        self.folder, self.admin_port = folder, free_port()
        self.disks = [folder / f"disk{index}" for index in range(8)]
        peers = [f"127.0.0.1:{free_port()}" for _ in range(nodes)]
        self.commands = [
            [LAUNCHER, "serve", *self.disks[node::nodes],
             f"--address=127.0.0.1:{0 if node else self.port}",
             f"--admin-address=127.0.0.1:{0 if node else self.admin_port}",
             *([f"--cluster-address={peers[node]}", f"--peers={','.join(peers)}"] if nodes > 1 else [])]
            for node in range(nodes)]
        self.environment = os.environ | {"OCTAVO_ACCESS_KEY": ACCESS_KEY, "OCTAVO_SECRET_KEY": SECRET_KEY}
        if nodes > 1:
            self.environment["OCTAVO_CLUSTER_SECRET"] = os.urandom(32).hex()
        for disk in self.disks:
            disk.mkdir(parents=True)

    def __enter__(self) -> "Octavo":
        try:
            self.ready_seconds = self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> float:
        """Returns the seconds until it says that it is ready."""
        began = time.monotonic()
        with open(self.folder / "log", "ab") as log:
            self.processes = [subprocess.Popen(c, env=self.environment, stdout=log, stderr=log) for c in self.commands]
        while time.monotonic() - began < PATIENCE_SECONDS and all(p.poll() is None for p in self.processes):
            with contextlib.suppress(OSError), urllib.request.urlopen(f"http://127.0.0.1:{self.admin_port}/health/ready"):
                return time.monotonic() - began
            time.sleep(0.05)
        raise Failure("Octavo has not started:\n" + (self.folder / "log").read_text()[-2000:])

    def kill(self) -> None:
        for process in self.processes:
            process.kill()
            process.wait()

    def status(self) -> dict:
        command = [LAUNCHER, "status", "--json", f"--admin-address=127.0.0.1:{self.admin_port}"]
        return json.loads(subprocess.run(command, env=self.environment, capture_output=True, check=False).stdout)

    def await_health(self, health: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.status()["health"] != health:
            if time.monotonic() > deadline:
                raise Failure(f"Octavo has not become {health}")

    def resident_mib(self, field: str = "VmRSS") -> float:
        """VmHWM is the peak."""
        lines = Path(f"/proc/{self.processes[0].pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(field + ":")) / 1024

    def file_sizes(self) -> list[int]:
        """What each file on the disks takes up, caches included. Files with several names count once."""
        sizes = {}
        for path in (path for disk in self.disks for path in disk.rglob("*")):
            with contextlib.suppress(FileNotFoundError):
                stat = path.stat()
                sizes[stat.st_ino] = stat.st_blocks * 512
        return list(sizes.values())


@contextlib.contextmanager
def peer(name: str, folder: Path) -> Iterator[Target]:
    """Runs the script of this name: nginx or ceph."""
    port = free_port()
    subprocess.run([HERE / name, "up", folder, str(port)], check=True, stdout=subprocess.DEVNULL)
    try:
        yield Target(name, port, speaks_s3=name != "nginx")
    finally:
        subprocess.run([HERE / name, "down", folder], check=True)
