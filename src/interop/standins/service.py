"""What the stand-ins share: the controls that tests set, the records that they read, and the life of a job."""

import random
import re
import threading
import traceback
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any, NamedTuple, Self, TypeVar
from urllib.parse import unquote

import numpy as np

from .faults import Faults
from .wire import Listener, Refusal, Reply, Request

T = TypeVar("T")
Route = tuple[str, str, Callable[..., Reply]]
FOREIGN_JOBS = 5
WIDEST_STATE = 24
# One lock for all stand-ins, because they share the vendors' parsers and simulators.
_LOCK = threading.RLock()


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


class Record(NamedTuple):
    """The path has no query. The status is 0 where nothing was sent."""

    method: str
    path: str
    status: int
    fault: str | None


@dataclass
class Job:
    id: str
    token: str | None
    body: dict[str, Any]
    shots: int
    programs: list[str]
    outcomes: list[list[str] | None] = field(default_factory=list)
    failures: dict[int, str] = field(default_factory=dict)
    cancelled: bool = False
    created: str = field(default_factory=now)
    ended: str | None = None
    number: int = -1
    polls: int = 0
    lag: int = 0
    listed: bool = True
    # What a provider keeps about each circuit from acceptance to results.
    circuits: list[Any] = field(default_factory=list, repr=False)


class StandIn(ABC):
    backend: str
    creation_path: str

    def __init__(self, seed: int, faults: Faults | None, check_every: int) -> None:
        self.secrets: list[str] = []
        self.requests: list[Record] = []
        self.violations: list[str] = []
        self.jobs: list[Job] = []
        self.polls_to_finish = 2
        self.page_size = 25
        self.listing_lag = 0
        self.listing_down = False
        self.on_request: Callable[[str, str, str], None] | None = None
        self.tamper: str | None = None
        self.redirect_to: str | None = None
        self.echo_secrets = False
        self.fail_circuits: Callable[[int, int], str | None] = lambda job, circuit: None
        self.faults = faults or Faults(0, 0, 0)
        self._seed = seed
        self._check_every = check_every
        self._random = random.Random(seed)
        self._known: dict[str, Job] = {}
        self._foreign: list[Job] = []

    def __enter__(self) -> Self:
        self._listener = Listener(self._answer)
        self.url = f"http://127.0.0.1:{self._listener.server_port}"
        return self

    def __exit__(self, *exception: object) -> None:
        self._listener.close()

    @property
    @abstractmethod
    def env(self) -> dict[str, str]: ...

    @abstractmethod
    def _routes(self, request: Request) -> list[Route]:
        """Checks the credentials, and gives the calls that they open."""

    @abstractmethod
    def _error(self, request: Request, refusal: Refusal, message: str) -> Reply: ...

    @abstractmethod
    def _expire(self, request: Request) -> Refusal: ...

    @abstractmethod
    def _execute(self, job: Job) -> None:
        """Fills in the outcomes of the circuits that have not failed."""

    def _can_expire(self, request: Request) -> bool:
        return True

    def _answer(self, request: Request) -> Reply | None:
        if hook := self.on_request:
            hook(request.method, request.path, "before")
            # A client killed by the hook stands for one whose request never arrived.
            if request.abandoned():
                self.requests.append(Record(request.method, request.path, 0, None))
                return None
        with _LOCK:
            fault = None
            reply: Reply | None
            if self.redirect_to:
                reply = Reply(307, headers={"Location": self.redirect_to})
            else:
                creates = (request.method, request.path) == ("POST", self.creation_path)
                fault = self.faults.draw(creates, self._can_expire(request))
                reply = self._faulty(request, fault) if fault else self._act(request)
            self.requests.append(Record(request.method, request.path, reply.status if reply else 0, fault))
        if hook := self.on_request:
            hook(request.method, request.path, "after")
        return reply

    def _faulty(self, request: Request, fault: str) -> Reply | None:
        pick = self.faults.pick
        if fault == "429":
            reply = self._refuse(request, Refusal(429, "Too many requests", violation=False))
            reply.headers |= pick([{}, {"Retry-After": "0"}, {"Retry-After": "1"}])
            return reply
        if fault == "html":
            page = f"<!DOCTYPE html><html><body><h1>The origin is down</h1>{self._echo(request)}</body></html>"
            return Reply(pick([502, 503, 520, 200]), page.encode(), {"Content-Type": "text/html"})
        if fault == "expired":
            return self._refuse(request, self._expire(request))
        if fault == "cut":
            reply = self._act(request)
            return replace(reply, cut=True) if reply.body else None
        if fault == "lost-reply":
            self._act(request)
        if fault == "drop" or (fault == "lost-reply" and pick([True, False])):
            return None
        return self._refuse(request, Refusal(pick([500, 502, 503, 504]), "The service failed", violation=False))

    def _act(self, request: Request) -> Reply:
        try:
            for method, pattern, call in self._routes(request):
                if method == request.method and (match := re.fullmatch(pattern, request.path)):
                    return call(request, *map(unquote, match.groups()))
            raise Refusal(404, "there is no such call")
        except Refusal as refusal:
            return self._refuse(request, refusal)
        except Exception:
            # Listed with the violations, so that a client's retries cannot hide it from a test.
            return self._refuse(request, Refusal(500, f"the stand-in broke: {traceback.format_exc()}"))

    def _refuse(self, request: Request, refusal: Refusal) -> Reply:
        if refusal.violation:
            self.violations.append(f"{request.method} {request.path}: {refusal}")
        return self._error(request, refusal, f"{refusal}{self._echo(request)}")

    def _echo(self, request: Request) -> str:
        if not self.echo_secrets:
            return ""
        sent = f"{request.headers.items()} {request.body[:1000]!r}"
        return f" (sent: {' '.join(secret for secret in self.secrets if secret in sent)})"

    def _uuid(self) -> str:
        return str(uuid.UUID(int=self._random.getrandbits(128), version=4))

    def _secret(self, prefix: str) -> str:
        self.secrets.append(prefix + self._uuid().replace("-", ""))
        return self.secrets[-1]

    def _generator(self, job: Job, index: int) -> Any:
        return np.random.default_rng([self._seed % 2**64, job.number + 1, index])

    def _accept(self, job: Job, paid: bool = True) -> None:
        job.outcomes = [None] * len(job.programs)
        job.lag = self.listing_lag
        self._known[job.id] = job
        if paid:
            job.number = len(self.jobs)
            self.jobs.append(job)

    def _add_foreign(self, job: Job) -> None:
        """Another user's job, which was cancelled and so needs no results."""
        self._cancel(job)
        self._foreign.append(job)

    def _find(self, name: str) -> Job:
        job = self._known.get(name) or next((job for job in self._foreign if job.id == name), None)
        if job is None:
            raise Refusal(404, f"Job {name} not found", violation=False)
        return job

    def _poll(self, job: Job) -> Job:
        job.polls += 1
        if not job.ended and job.polls >= self.polls_to_finish:
            if job.number >= 0:
                verdicts = {index: self.fail_circuits(job.number, index) for index in range(len(job.programs))}
                job.failures = {index: verdict for index, verdict in verdicts.items() if verdict} | job.failures
                self._execute(job)
            job.ended = now()
        return job

    def _running(self, job: Job) -> bool:
        return job.polls + 1 >= self.polls_to_finish

    def _cancel(self, job: Job) -> None:
        job.cancelled = True
        job.ended = now()

    def _late_violation(self, job: Job, index: int, refusal: Refusal) -> None:
        """For a bad circuit that `check_every` let through."""
        job.failures[index] = "final"
        self.violations.append(f"job {job.id}: {refusal}")

    def _require_listings(self) -> None:
        if self.listing_down:
            raise Refusal(503, "Listings are unavailable", violation=False)

    def _listing(self, first_page: bool) -> list[Job]:
        """Newest first, but behind the foreign jobs, so that a client which reads one page misses its own."""
        self._require_listings()
        if first_page:
            for job in self._known.values():
                job.listed = job.lag <= 0
                job.lag -= 1
        return self._foreign + [job for job in reversed(self._known.values()) if job.listed]

    def _page(self, items: Sequence[T], cursor: str | None, limit: int) -> tuple[Sequence[T], str | None]:
        """One page, and the cursor of the next. Cursors hold characters that a query must escape."""
        match = re.fullmatch(r"p\+(\d+)==", cursor or "p+0==")
        if not match:
            raise Refusal(400, f"{cursor} is not a cursor of this service")
        end = int(match[1]) + min(limit, self.page_size)
        return items[int(match[1]) : end], f"p+{end}==" if end < len(items) else None


def distorted(rows: list[str], tamper: str | None) -> list[str]:
    """The extra bit is set and the extra shot differs, so that both show in integers and in probabilities too."""
    if tamper == "width":
        return [row + "1" for row in rows]
    if tamper == "shots" and rows:
        return [*rows, "10"[int(rows[0][0])] + rows[0][1:]]
    return rows
