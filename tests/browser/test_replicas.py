"""deploy/nginx.conf as shipped, with only its ports changed, in front of two real replicas."""

import base64
import http.client
import io
import socket
from contextlib import ExitStack, closing, contextmanager

import numpy as np
import pytest
from PIL import Image

from benchmarks.server import NGINX, free_port, nginx
from tests.browser.driving import serve
from tests.support import ROOT

pytestmark = pytest.mark.skipif(not NGINX, reason="no nginx: run `apt install nginx-light`")


class Site:
    def __init__(self):
        ports = set()
        while len(ports) < 3:
            ports.add(free_port())
        self.port, *others = ports
        self.replicas = {f"127.0.0.1:{port}": ExitStack() for port in others}
        self.address = f"http://127.0.0.1:{self.port}"

    def start(self, replica):
        self.replicas[replica].enter_context(serve(port=int(replica.split(":")[1])))

    def stop(self, replica):
        self.replicas[replica].close()

    def answer(self, path, method="GET", **headers):
        """The status, and the cookies that come with it."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request(method, path, None, headers)
            response = connection.getresponse()
            cookies = response.msg.get_all("Set-Cookie", [])
            return response.status, dict(each.split(";")[0].split("=", 1) for each in cookies)

    def ask(self, path, cookie="", method="GET", **headers):
        """The status, and the replica that the answer ties the browser to."""
        status, given = self.answer(path, method, Cookie=f"histlab_replica={cookie}", **headers)
        return status, given.get("histlab_replica")


@contextmanager
def behind_nginx(site, folder, more=""):
    """`more` goes in the server block."""
    ports = [site.port, *(int(replica.split(":")[1]) for replica in site.replicas)]
    with nginx(ports, folder, more):
        site.ask("/healthz")
        yield site


@pytest.fixture
def site(tmp_path):
    site = Site()
    with ExitStack() as started:
        for replica, stack in site.replicas.items():
            started.push(stack)
            site.start(replica)
        yield started.enter_context(behind_nginx(site, tmp_path))


@pytest.fixture
def photo(tmp_path):
    """Noise, so that the file is far past nginx's usual 1 MB. Returns it and its equalization."""
    pixels = np.random.default_rng(0).integers(40, 140, (1500, 2000), np.uint8)
    Image.fromarray(pixels).save(tmp_path / "photo.png", compress_level=0)
    darker = np.bincount(pixels.ravel(), minlength=256).cumsum()
    return tmp_path / "photo.png", ((2 * 255 * darker + pixels.size) // (2 * pixels.size))[pixels]


def replica_of(tab):
    return next(c["value"] for c in tab.page.context.cookies() if c["name"] == "histlab_replica")


def check_upload_picture_and_download(tab, photo):
    path, equalized = photo
    assert "2000 × 1500" in tab.click("Upload").upload(path).text
    shades = tab.page.locator("canvas").first.evaluate(
        "c => [...new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data)]"
    )
    inside = set(shades) - {0, 255}
    assert len(inside) > 20
    assert inside <= set(range(40, 140))
    assert np.array_equal(Image.open(io.BytesIO(tab.download("Result PNG"))), equalized)


def test_one_address_is_spread_but_each_browser_stays_put(site):
    newcomers = [site.ask("/")[1] for _ in range(20)]
    assert set(newcomers) == set(site.replicas)
    for replica in site.replicas:
        assert {site.ask("/", replica) for _ in range(10)} == {(200, replica)}
    # A cookie from before the replicas were renumbered.
    assert site.ask("/", "retired") in {(200, replica) for replica in site.replicas}

    too_large = {"Content-Length": str(102 * 2**20)}
    assert site.ask("/_stcore/upload_file/a/b", method="PUT", **too_large)[0] == 413

    first, second = site.replicas
    site.stop(first)
    assert {site.ask("/healthz") for _ in range(4)} == {(200, second)}
    site.stop(second)
    assert site.ask("/healthz")[0] == 502


def test_a_replica_that_never_answers_is_passed_over(server, tmp_path):
    site, working = Site(), server.removeprefix("http://")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        site.replicas = [silent := f"127.0.0.1:{listener.getsockname()[1]}", working]
        # Starting asks for /healthz, which goes to the first replica.
        with behind_nginx(site, tmp_path):
            listener.settimeout(1)
            with listener.accept()[0] as asked:
                assert asked.recv(20).startswith(b"GET /_stcore/health")
            assert site.ask("/healthz") == (200, working)
            assert site.ask("/", silent) == (200, working)


def test_after_a_login_a_websocket_needs_only_its_cookie(server, tmp_path):
    (tmp_path / "histlab.htpasswd").write_text("ann:{PLAIN}right\n")
    (tmp_path / "histlab.secret").write_text("set $histlab_secret 5ec2e7;\n")
    site = Site()
    site.replicas = [server.removeprefix("http://"), f"127.0.0.1:{free_port()}"]
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    upgrade |= {"Sec-WebSocket-Key": base64.b64encode(bytes(16)), "Origin": site.address}

    def login(password):
        return {"Authorization": b"Basic " + base64.b64encode(b"ann:" + password)}

    with behind_nginx(site, tmp_path, f'include "{ROOT}/deploy/login.conf";'):
        for path, headers, expected in (
            ("/", {}, 401),
            ("/", login(b"wrong"), 401),
            ("/healthz", login(b"wrong"), 200),
            ("/_stcore/stream", upgrade, 401),
            ("/_stcore/stream", upgrade | {"Cookie": "histlab_login=guess"}, 401),
        ):
            status, cookies = site.answer(path, **headers)
            assert (status, "histlab_login" in cookies) == (expected, False)
        status, cookies = site.answer("/", **login(b"right"))
        assert status == 200
        cookie = f"histlab_login={cookies['histlab_login']}"
        assert site.answer("/_stcore/stream", Cookie=cookie, **upgrade)[0] == 101


def test_students_work_on_both_replicas_and_carry_on_when_one_stops(site, visit, photo):
    ann, ben = (visit(f"{site.address}/Equalization") for _ in range(2))
    lost, left = replica_of(ann), replica_of(ben)
    assert {lost, left} == set(site.replicas)
    for tab in (ann, ben):
        check_upload_picture_and_download(tab, photo)

    loads = ann.open(ann.page.url).page.evaluate(
        "performance.getEntriesByType('resource').map(it => it.toJSON())"
    )
    assert [it["transferSize"] for it in loads if it["name"].endswith("plotly.min.js")] == [0]

    ann.click("Type").type("Type or paste", "5 6\n7 7")
    site.stop(lost)
    # With no reload by hand.
    ann.field("Trace level r").fill("7")
    ann.page.locator('.hl-table tr.lit[data-value="7"]').wait_for()
    assert replica_of(ann.settle()) == left
    assert ann.matrix("Equalized") == [[2, 4], [7, 7]]
    assert "Please upload it again" in ann.type("Trace level r", "").click("Upload").text

    # The replica's return must not part her uploads from her WebSocket.
    site.start(lost)
    check_upload_picture_and_download(ann, photo)
    assert "2000 × 1500" in ben.click("Next").text
    assert replica_of(ann) == replica_of(ben) == left
    for tab in (ann, ben):
        tab.page.close()
