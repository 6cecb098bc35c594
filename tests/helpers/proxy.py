"""A TCP proxy on loopback that can break, freeze, slow or silence connections."""

import contextlib
import socket
import threading
import time


class Proxy:
    """`trip(data)` sees what clients send. When it first returns true, `action` runs before the data goes on."""

    def __init__(self, port, trip=lambda data: False, action=None, delay=0):
        self._target, self._trip, self._action = port, trip, action or self.cut
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets, self._silenced, self._delay = [], [], delay
        self.uri = f"bolt://127.0.0.1:{self._listener.getsockname()[1]}"
        self.tripped = threading.Event()
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._sockets.append(self._listener)
        self.cut()

    def cut(self):
        sockets, self._sockets = self._sockets, []
        for each in sockets:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def go_silent(self):
        """As a firewall does: what is sent on the open connections is lost, and neither end is told."""
        self._silenced = list(self._sockets)

    def _accept(self):
        with contextlib.suppress(OSError):
            while client := self._listener.accept()[0]:
                try:
                    server = socket.create_connection(("127.0.0.1", self._target))
                except OSError:
                    client.close()
                    continue
                self._sockets += [client, server]
                for arguments in ((client, server, True), (server, client, False)):
                    threading.Thread(target=self._copy, args=arguments, daemon=True).start()

    def _copy(self, source, target, watched):
        with contextlib.suppress(OSError):
            while data := source.recv(1 << 16):
                if watched and not self.tripped.is_set() and self._trip(data):
                    self.tripped.set()
                    self._action()
                time.sleep(self._delay * watched)
                if source not in self._silenced:
                    target.sendall(data)
        with contextlib.suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)


def nth(text, times=1):
    """Trips when the client has sent this text so many times."""
    seen = iter(range(1, 1 << 30))
    return lambda data: text in data and next(seen) == times
