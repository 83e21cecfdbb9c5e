"""A real server on loopback, or two behind nginx, for as long as they are needed."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psutil

HOST = "127.0.0.1"
ROOT = Path(__file__).parent.parent
APP = (sys.executable, "-m", "histlab")
NGINX = shutil.which("nginx", path=os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"]))
_NGINX_MAIN = """
daemon off; master_process off; pid nginx.pid; error_log stderr crit;
events {}
http {
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    %s
}
"""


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
            _wait_until(_answers, port, process)
            # On Windows, a virtual environment's python.exe only launches the real one.
            launched = psutil.Process(process.pid)
            yield Server(port, [launched, *launched.children(recursive=True)][-1])
        finally:
            process.kill()


@contextmanager
def nginx(ports: Sequence[int], folder: Path, more: str = "") -> Iterator[None]:
    """Run deploy/nginx.conf on the first port, before replicas on the other two.

    `more` goes in its server block.
    """
    if NGINX is None:
        raise RuntimeError("There is no nginx. Run `apt install nginx-light`.")
    shipped = (ROOT / "deploy" / "nginx.conf").read_text(encoding="utf-8")
    shipped = shipped.replace("\nserver {", "\nserver {" + more)
    for old, new in zip((8080, 8501, 8502), ports, strict=True):
        shipped = shipped.replace(f"{HOST}:{old}", f"{HOST}:{new}")
    (folder / "nginx.conf").write_text(_NGINX_MAIN % shipped, encoding="utf-8")
    with subprocess.Popen([NGINX, "-e", "stderr", "-p", folder, "-c", "nginx.conf"]) as process:
        try:
            _wait_until(_listens, ports[0], process)
            yield
        finally:
            process.terminate()


def _wait_until(ready: Callable[[int], bool], port: int, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 120
    while not ready(port):
        if process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError("The server did not start.")
        time.sleep(0.1)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _answers(port: int) -> bool:
    try:
        with closing(HTTPConnection(HOST, port, timeout=5)) as connection:
            connection.request("GET", "/_stcore/health")
            # An app under a path of its own has nothing here.
            return connection.getresponse().status in (200, 404)
    except OSError:
        return False
