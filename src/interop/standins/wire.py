"""HTTP on a loopback port, with the means to break a reply."""

import json
import select
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qs


class Refusal(Exception):
    """An error answer. It is a violation unless a client that keeps the contract can get it too."""

    def __init__(self, status: int, message: str, code: str = "", violation: bool = True, **fields: Any) -> None:
        super().__init__(message)
        self.status = status
        self.code = code
        self.violation = violation
        self.fields = fields


def require(condition: object, message: str) -> None:
    if not condition:
        raise Refusal(400, message)


@contextmanager
def judged(subject: str) -> Iterator[None]:
    """The vendors' checks raise exceptions of many types, and each means that the request is bad."""
    try:
        yield
    except Exception as error:
        detail = error if isinstance(error, Refusal) else f"{type(error).__name__}: {error}"
        raise Refusal(400, f"{subject}: {detail}"[:1000]) from error


@dataclass
class Request:
    method: str
    target: str
    headers: Message
    body: bytes
    abandoned: Callable[[], bool]

    @property
    def path(self) -> str:
        return self.target.partition("?")[0]

    @property
    def query(self) -> dict[str, list[str]]:
        return parse_qs(self.target.partition("?")[2], keep_blank_values=True)

    def value(self, name: str, default: str = "") -> str:
        return self.query.get(name, [default])[0]

    def integer(self, name: str, default: int, least: int, most: int = 2**31 - 1) -> int:
        text = self.value(name, str(default))
        require(text.isdecimal() and least <= int(text) <= most, f"{name} must be from {least} to {most}")
        return int(text)

    def json(self) -> dict[str, Any]:
        require(self.headers.get_content_type() == "application/json", "Content-Type must be application/json")
        with judged("the body"):
            body = json.loads(self.body, parse_constant=lambda name: require(False, f"{name} is not JSON"))
        require(isinstance(body, dict), "the body must be an object")
        return dict(body)


@dataclass
class Reply:
    status: int
    body: bytes = b""
    headers: dict[str, str] = field(default_factory=dict)
    cut: bool = False


def json_reply(document: object, status: int = 200) -> Reply:
    return Reply(status, json.dumps(document).encode(), {"Content-Type": "application/json"})


class Listener(ThreadingHTTPServer):
    """Serves until closed. Where `answer` returns None, the connection ends without a reply."""

    request_queue_size = 128

    def __init__(self, answer: Callable[[Request], Reply | None]) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answer = answer
        self.connections: set[socket.socket] = set()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def server_bind(self) -> None:
        # The inherited method would ask DNS for this host's name.
        self.socket.bind(self.server_address)
        self.server_port = self.socket.getsockname()[1]

    def close(self) -> None:
        self.shutdown()
        self.server_close()
        for connection in list(self.connections):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Listener

    def handle(self) -> None:
        self.server.connections.add(self.connection)
        # Tests kill clients in mid-request.
        with suppress(OSError):
            super().handle()
        self.server.connections.discard(self.connection)

    def log_message(self, format: str, *args: Any) -> None:
        """Silent, since the stand-in keeps its own record."""

    def _abandoned(self) -> bool:
        watch = select.poll()
        watch.register(self.connection, select.POLLIN)
        try:
            return bool(watch.poll(0)) and not self.connection.recv(1, socket.MSG_PEEK)
        except OSError:
            return True

    def _read(self, length: int) -> bytes:
        data = self.rfile.read(length)
        if len(data) < length:
            raise ConnectionError("the request ended early")
        return data

    def _body(self) -> bytes:
        if self.headers.get("Transfer-Encoding") != "chunked":
            return self._read(int(self.headers.get("Content-Length", 0)))
        chunks = []
        while length := int(self.rfile.readline().strip() or b"0", 16):
            chunks.append(self._read(length + 2)[:-2])
        self._read(2)
        return b"".join(chunks)

    def _serve(self) -> None:
        reply = self.server.answer(Request(self.command, self.path, self.headers, self._body(), self._abandoned))
        if reply is None or reply.cut:
            self.close_connection = True
        if reply is None:
            return
        self.send_response(reply.status)
        for name, value in reply.headers.items():
            self.send_header(name, value)
        if reply.status != 204:
            self.send_header("Content-Length", str(len(reply.body)))
        self.end_headers()
        self.wfile.write(reply.body[: len(reply.body) // 2] if reply.cut else reply.body)

    do_GET = do_POST = do_PUT = do_DELETE = _serve
