"""A lab's proxy, which asks for a password and inspects TLS. Whatever host is asked for, it leads to one stand-in."""

import select
import socket
import ssl
import threading
from base64 import b64encode
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Self
from urllib.parse import quote, urlsplit

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

PASSWORD = "made/up p@ss"
PEM = serialization.Encoding.PEM


class InspectingProxy:
    def __init__(self, upstream: str, folder: Path) -> None:
        self.hosts: set[str] = set()
        self.bundle = folder / "lab.pem"
        self._upstream = ("127.0.0.1", urlsplit(upstream).port or 80)
        self._folder = folder
        self._key = ec.generate_private_key(ec.SECP256R1())
        self._lock = threading.Lock()
        self.bundle.write_bytes(self._certificate("Lab", x509.BasicConstraints(ca=True, path_length=0)))

    def __enter__(self) -> Self:
        self._socket = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://lab:{quote(PASSWORD, safe='')}@127.0.0.1:{self._socket.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._socket.shutdown(socket.SHUT_RDWR)
        self._socket.close()

    def _certificate(self, name: str, extension: x509.ExtensionType) -> bytes:
        subject, issuer = (x509.Name.from_rfc4514_string(f"CN={each}") for each in (name, "Lab"))
        now = datetime.now(UTC)
        life = (now - timedelta(days=1), now + timedelta(days=1))
        builder = x509.CertificateBuilder(issuer, subject, self._key.public_key(), x509.random_serial_number(), *life)
        signed = builder.add_extension(extension, critical=False).sign(self._key, hashes.SHA256())
        return bytes(signed.public_bytes(PEM))

    def _posing_as(self, host: str) -> ssl.SSLContext:
        key = self._key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        with self._lock:
            self.hosts.add(host)
            file = self._folder / "posing.pem"
            file.write_bytes(key + self._certificate(host, x509.SubjectAlternativeName([x509.DNSName(host)])))
            context.load_cert_chain(file)
        return context

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self._serve, args=[self._socket.accept()[0]], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        # Tests kill clients, and the stand-ins drop connections.
        with suppress(OSError), client:
            head = b""
            while not head.endswith(b"\r\n\r\n") and (byte := client.recv(1)):
                head += byte
            if b"Proxy-Authorization: Basic " + b64encode(f"lab:{PASSWORD}".encode()) not in head:
                client.sendall(b"HTTP/1.1 407 Who\r\nProxy-Authenticate: Basic realm=lab\r\nContent-Length: 0\r\n\r\n")
                return
            client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            context = self._posing_as(head.split()[1].decode().removesuffix(":443"))
            with context.wrap_socket(client, server_side=True) as near, socket.create_connection(self._upstream) as far:
                while True:
                    source = select.select([near, far], [], [])[0][0]
                    if not (data := source.recv(1 << 16)):
                        return
                    (far if source is near else near).sendall(data)
