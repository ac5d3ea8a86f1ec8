"""Downloads and the offline path, against a server of our own on loopback."""

import hashlib
import socket
import ssl
import struct
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
import trustme

from epilib import EpilibError, cli, run_state
from epilib.data import downloads, sources, stand_ins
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
        if self.server.troubles:
            return self.make_trouble(*self.server.troubles.pop(0))
        body = BODIES.get(self.path, b"")
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", len(GOOD if self.path == "/broken" else body))
        self.end_headers()
        self.wfile.write(body)

    def make_trouble(self, status, retry_after=None):
        if status == "reset":
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            return self.connection.close()
        self.send_response(status)
        if retry_after:
            self.send_header("Retry-After", retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Serves the only source that there is, so no test here can reach any other address."""
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.cache = [], tmp_path / "data"
    server.troubles, server.pauses = [], []

    def pin(path, port=server.server_port, others=(), scheme="http"):
        url, checksum = f"{scheme}://127.0.0.1:{port}{path}", hashlib.sha256(GOOD).hexdigest()
        others = [f"http://127.0.0.1:{server.server_port}{other}" for other in others]
        source = Source("", "", "", url, checksum, len(GOOD), others)
        monkeypatch.setattr(sources, "SOURCES", {"a.csv": source})

    server.pin = pin
    monkeypatch.setattr(downloads, "_left_alone", {})
    monkeypatch.setattr(
        downloads, "time", SimpleNamespace(sleep=server.pauses.append, monotonic=lambda: 0)
    )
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


@pytest.fixture
def closed_port():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield closed.getsockname()[1]


def test_a_closed_port_makes_a_file_unavailable_at_once(server, closed_port):
    server.pin("/good", closed_port)
    with pytest.raises(Unavailable, match=r"cannot be reached.*--data-dir"):
        fetch("a.csv")
    assert server.pauses == []


@pytest.mark.parametrize(
    ("troubles", "pauses"),
    [
        ([(503,), ("reset",), (429,)], [1, 2, 4]),
        ([(429, "17")], [17]),
        ([(503, "soon")], [1]),
        ([(503, "Wed, 21 Oct 2015 07:28:00 GMT")], [1]),
    ],
)
def test_a_passing_trouble_is_waited_out(server, troubles, pauses):
    server.troubles = list(troubles)
    assert fetch("a.csv").read_bytes() == GOOD
    assert server.pauses == pauses


def test_a_server_that_stays_busy_is_given_up_but_asked_for_the_next_file(server):
    server.troubles = [(503,)] * 4
    with pytest.raises(Unavailable, match="answered 503 on the last of 4 tries"):
        fetch("a.csv")
    assert fetch("a.csv").read_bytes() == GOOD


def test_a_server_that_asks_for_a_long_wait_is_left_alone(server):
    server.troubles = [(429, "3600")]
    for _ in range(2):
        with pytest.raises(Unavailable, match="wait of 3,600 seconds"):
            fetch("a.csv")
    assert (len(server.requests), server.pauses) == (1, [])


def test_the_other_addresses_are_tried_in_turn(server, closed_port):
    server.pin("/good", closed_port, others=["/gone", "/other", "/good", "/page"])
    assert fetch("a.csv").read_bytes() == GOOD
    assert server.requests == ["/gone", "/other", "/good"]


def test_a_dead_proxy_is_named(server, closed_port, monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{closed_port}")
    with pytest.raises(Unavailable, match="the proxy cannot be reached"):
        fetch("a.csv")


def test_an_untrusted_certificate_is_named(server):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    with HTTPServer(("127.0.0.1", 0), Handler) as secure:
        secure.socket = context.wrap_socket(secure.socket, server_side=True)
        threading.Thread(target=secure.handle_request, daemon=True).start()
        server.pin("/good", secure.server_port, scheme="https")
        with pytest.raises(Unavailable, match=r"certificate is not trusted.*REQUESTS_CA_BUNDLE"):
            fetch("a.csv")


def test_fetch_fills_a_folder_and_replaces_nothing(server, tmp_path, capsys):
    folder = tmp_path / "for the class"
    assert cli.main(["fetch", str(folder)]) == 0
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"a.csv": GOOD}
    (folder / "a.csv").write_text("my own")
    assert cli.main(["fetch", str(folder)]) == 1
    assert "lacks 1 of the 1" in capsys.readouterr().err
    assert (folder / "a.csv").read_text("utf-8") == "my own"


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
    run = run_state.current()
    run.rules = run_state.StudyRules(may_stand_in=True)
    assert (load(), run.stand_ins) == ("made up", [("a.csv", "a fake")])
    monkeypatch.setenv("EPILIB_REQUIRE_DATA", "1")
    with pytest.raises(Unavailable):
        load()
    monkeypatch.delenv("EPILIB_REQUIRE_DATA")
    run.rules = run_state.StudyRules()
    with pytest.raises(Unavailable):
        load()


def test_the_pins_are_the_mirrors(mirror):
    assert {
        name: source.fault(mirror / name) for name, source in sources.SOURCES.items()
    } == dict.fromkeys(sources.SOURCES)


@pytest.mark.parametrize(
    ("kind", "size"), [("confirmed", 1_819_904), ("deaths", 1_255_258), ("recovered", 1_020_844)]
)
def test_the_universitys_own_line_ends_pass_the_checksum(mirror, tmp_path, monkeypatch, kind, size):
    name = f"time_series_covid19_{kind}_global.csv"
    content = (mirror / name).read_bytes().replace(b"\r\n", b"\n")
    assert len(content) == size
    (tmp_path / name).write_bytes(content)
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    assert fetch(name) == tmp_path / name
    assert sources.SOURCES[name].fault_of(content.replace(b",0,", b",1,", 1))


def test_a_download_with_the_other_line_ends_is_kept(server, monkeypatch):
    source = sources.SOURCES["a.csv"]
    checksum = hashlib.sha256(GOOD.replace(b"\n", b"\r\n")).hexdigest()
    gone = source.url.replace("/good", "/gone.csv")
    pinned = replace(source, url=gone, other_urls=[source.url], sha256=checksum)
    monkeypatch.setattr(sources, "SOURCES", {"a.csv": pinned})
    assert fetch("a.csv").read_bytes() == GOOD
