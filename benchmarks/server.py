"""A real server on loopback, for as long as it is needed."""

import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psutil

HOST = "127.0.0.1"
ROOT = Path(__file__).parent.parent
APP = (sys.executable, "-m", "histlab")


@dataclass(frozen=True)
class Server:
    port: int
    process: psutil.Process

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self.port}"

    def megabytes(self) -> float:
        return float(self.process.memory_info().rss) / 1e6

    def cpu_seconds(self) -> float:
        return sum(self.process.cpu_times()[:2])


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str] = APP,
    folder: Path = ROOT,
    environment: Mapping[str, str] | None = None,
    port: int | None = None,
) -> Iterator[Server]:
    """Start a command that takes Streamlit's flags, wait until it answers, and stop it after."""
    port = port or free_port()
    flags = ["--server.headless=true", f"--server.address={HOST}", f"--server.port={port}"]
    flags.append("--logger.enableRich=false")  # Or tracebacks would be lost with the greeting.
    with subprocess.Popen(
        [*command, *flags], cwd=folder, env=environment, stdout=subprocess.DEVNULL
    ) as process:
        try:
            deadline = time.monotonic() + 120
            while not _answers(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError("The server did not start.")
                time.sleep(0.1)
            # On Windows, a virtual environment's python.exe only launches the real one.
            launched = psutil.Process(process.pid)
            yield Server(port, [launched, *launched.children(recursive=True)][-1])
        finally:
            process.kill()


def _answers(port: int) -> bool:
    try:
        with closing(HTTPConnection(HOST, port, timeout=5)) as connection:
            connection.request("GET", "/_stcore/health")
            # An app under a path of its own has nothing here.
            return connection.getresponse().status in (200, 404)
    except OSError:
        return False
