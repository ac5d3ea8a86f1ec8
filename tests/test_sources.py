"""Downloads and the offline path, against a server of our own on loopback."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from epilib import EpilibError
from epilib.data import sources, stand_ins
from epilib.data.sources import Source, Unavailable, fetch

GOOD = b"date,cases\n" + b"2020-03-01,1\n" * 50
BODIES = {
    "/good": GOOD,
    "/short": GOOD[:100],
    "/broken": GOOD[:100],
    "/page": b"\n<!DOCTYPE html><title>Sign in</title>",
    "/other": GOOD.replace(b"1", b"2"),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        body = BODIES.get(self.path, b"")
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", len(GOOD if self.path == "/broken" else body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Serves the only source that there is, so no test here can reach any other address."""
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.cache = [], tmp_path / "data"

    def pin(path, port=server.server_port):
        url, checksum = f"http://127.0.0.1:{port}{path}", hashlib.sha256(GOOD).hexdigest()
        monkeypatch.setattr(
            sources, "SOURCES", {"a.csv": Source("", "", "", url, checksum, len(GOOD))}
        )

    server.pin = pin
    monkeypatch.setattr(sources, "_unreachable", set())
    pin("/good")
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("EPILIB_OFFLINE")
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def test_a_file_is_downloaded_once_and_again_if_the_cache_is_damaged(server):
    assert fetch("a.csv").read_bytes() == fetch("a.csv").read_bytes() == GOOD
    assert len(server.requests) == 1
    fetch("a.csv").write_bytes(b"damaged")
    assert fetch("a.csv").read_bytes() == GOOD


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/short", "truncated"),
        ("/broken", "truncated"),
        ("/page", "a web page"),
        ("/other", "wrong checksum"),
        ("/gone", "answered 404"),
    ],
)
def test_a_bad_download_is_named_and_never_cached(server, path, cause):
    server.pin(path)
    with pytest.raises(EpilibError, match=cause):
        fetch("a.csv")
    assert list(server.cache.iterdir()) == []


def test_a_closed_port_makes_a_file_unavailable(server):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server.pin("/good", closed.getsockname()[1])
        with pytest.raises(Unavailable, match=r"cannot be reached.*--data-dir"):
            fetch("a.csv")


def test_offline_never_asks(server, monkeypatch):
    monkeypatch.setenv("EPILIB_OFFLINE", "1")
    with pytest.raises(Unavailable):
        fetch("a.csv")
    assert server.requests == []


def test_the_mirror_comes_first_and_is_checked_too(server, monkeypatch, tmp_path):
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    (tmp_path / "a.csv").write_bytes(GOOD)
    assert fetch("a.csv") == tmp_path / "a.csv"
    (tmp_path / "a.csv").write_bytes(GOOD + b"\n")
    with pytest.raises(EpilibError, match="wrong checksum"):
        fetch("a.csv")
    assert server.requests == []


def test_a_stand_in_needs_leave_and_is_recorded(server, monkeypatch):
    def load():
        return stand_ins.real_or_stand_in(lambda: fetch("a.csv"), lambda: "made up", "a fake")

    server.pin("/gone")
    stand_ins.reset(allow=True)
    assert (load(), stand_ins.in_use) == ("made up", {"a.csv": "a fake"})
    monkeypatch.setenv("EPILIB_REQUIRE_DATA", "1")
    with pytest.raises(Unavailable):
        load()
    monkeypatch.delenv("EPILIB_REQUIRE_DATA")
    stand_ins.reset(allow=False)
    with pytest.raises(Unavailable):
        load()


def test_the_pins_are_the_mirrors(mirror):
    assert {
        name: source.fault(mirror / name) for name, source in sources.SOURCES.items()
    } == dict.fromkeys(sources.SOURCES)
