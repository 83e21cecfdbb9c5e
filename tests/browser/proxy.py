"""A proxy on loopback that holds every WebSocket message back, as a slow network does."""

import queue
import socket
import socketserver
import threading
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        self.is_websocket = False  # Scripts and styles are not delayed, so a reload stays quick.
        with socket.create_connection(("127.0.0.1", self.server.upstream)) as upstream:
            back = threading.Thread(target=self.carry, args=(upstream, self.request), daemon=True)
            back.start()
            self.carry(self.request, upstream)
            back.join()

    def carry(self, source, sink):
        on_the_way = queue.SimpleQueue()

        def deliver():
            with suppress(OSError):
                while (item := on_the_way.get())[1]:
                    time.sleep(max(item[0] - time.monotonic(), 0))
                    sink.sendall(item[1])
            with suppress(OSError):
                sink.shutdown(socket.SHUT_RDWR)

        sender = threading.Thread(target=deliver, daemon=True)
        sender.start()
        with suppress(OSError):
            while data := source.recv(2**16):
                self.is_websocket |= data.startswith(b"GET /_stcore/stream")
                on_the_way.put((time.monotonic() + self.server.delay * self.is_websocket, data))
        on_the_way.put((0, b""))
        sender.join()


class _Proxy(socketserver.ThreadingTCPServer):
    daemon_threads, request_queue_size = True, 64


@contextmanager
def delayed(address, seconds):
    """Yield a proxy to a server. Its `delay`, which is for each way, can be changed at any time."""
    with _Proxy(("127.0.0.1", 0), _Relay) as proxy:
        proxy.upstream, proxy.delay = urlsplit(address).port, seconds
        proxy.address = f"http://127.0.0.1:{proxy.server_address[1]}"
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
