"""IBM Quantum Platform, with IBM Cloud's token service on the same port."""

import json
import math
import time
from base64 import urlsafe_b64encode
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.utils.validations import validate_job_tags

from . import ibm_circuits, ibm_results
from .faults import Faults
from .ibm_instances import PRICING, Instance, catalogue_entry
from .service import FOREIGN_JOBS, Job, Route, StandIn
from .wire import Refusal, Reply, Request, json_reply, judged, require

DEVICE = "ibm_kingston"
TOKEN_PATH = "/identity/token"
API_VERSION = "2026-04-15"
JOB_FIELDS = {"program_id", "backend", "params", "tags", "cost", "private", "log_level", "calibration_id"}
MOST_BYTES = 300_000_000
# Codes of IBM's error registry.
REASONS = {"retryable": (5203, "Failed to run job."), "final": (3211, "Job not valid.")}
# IBM's figure for each sub-job. It does not say how it splits a job, so the circuits of one are the stand-in's choice.
SUB_JOB_SECONDS = 2
SUB_JOB_CIRCUITS = 300


def _seconds(job: Job) -> float:
    """IBM's rule of thumb for the time that is billed."""
    return SUB_JOB_SECONDS * math.ceil(len(job.programs) / SUB_JOB_CIRCUITS) + 0.00035 * job.shots * len(job.programs)


def _ran_too_long(job: Job) -> bool:
    return bool(job.ended and not job.cancelled and _seconds(job) > (job.body.get("cost") or 10800))


@cache
def _document(kind: str) -> bytes:
    return (Path(fake_provider.__file__).parent / f"backends/kingston/{kind}_kingston.json").read_bytes()


class IbmStandIn(StandIn):
    backend = f"ibm:{DEVICE}"
    creation_path = "/api/v1/jobs"

    def __init__(
        self,
        seed: int = 0,
        faults: Faults | None = None,
        *,
        check_every: int = 1,
        typed: bool = False,
        twirled: bool = False,
        expressions: bool = False,
    ) -> None:
        """`typed` answers a Sampler in Qiskit's own form, whichever was asked for.

        `twirled` answers an Executor with a randomisation for each shot, and its `measurement_flips`.
        `expressions` takes conditions such as `c[0] ^ c[1]`, which IBM's devices run but its importer refuses.
        """
        super().__init__(seed, faults, check_every)
        self._typed = typed
        self._twirled = twirled
        self._expressions = expressions
        self._key = self._secret("ibmkey")
        self.instances: dict[str, Instance] = {}
        self._crn = self.add_instance(Instance("lab", "Premium"))
        # The instance under which a device was last described or a job made.
        self.used: Instance | None = None
        self.used_up = False
        self._bearers: dict[str, bool] = {}
        self._parsed: dict[str, dict[int, Any]] = {}
        for number in range(FOREIGN_JOBS):
            body = {"program_id": "sampler", "backend": DEVICE, "tags": [f"other-{number}"] if number else None}
            self._add_foreign(Job(self._job_id(), None, body, 1, []))

    def add_instance(self, instance: Instance) -> str:
        crn = f"crn:v1:bluemix:public:quantum-computing:{instance.region}:a/{'0' * 32}:{self._uuid()}::"
        self.instances[crn] = instance
        return crn

    @property
    def env(self) -> dict[str, str]:
        return {
            "QISKIT_IBM_TOKEN": self._key,
            "QISKIT_IBM_INSTANCE": self._crn,
            "IAM_URL": self.url,
            "GLOBAL_SEARCH_URL": self.url,
            "GLOBAL_CATALOG_URL": f"{self.url}/catalog",
            "QFID_IBM_ENDPOINT": f"{self.url}/api/v1",
        }

    def _routes(self, request: Request) -> list[Route]:
        if request.path == TOKEN_PATH:
            return [("POST", TOKEN_PATH, self._token)]
        authorization = request.headers.get("Authorization", "")
        if authorization != f"apikey {self._key}" and not self._bearers.get(authorization):
            expired = authorization in self._bearers
            raise Refusal(401, "The token has expired" if expired else "no valid token", violation=not expired)
        if not request.path.startswith("/api/v1/"):
            return [("POST", "/v3/resources/search", self._search), ("GET", "/catalog/([^/]+)", self._plan)]
        if not self._instance(request).usable:
            raise Refusal(403, "The instance cannot be used", violation=False)
        require(request.headers.get("IBM-API-Version") == API_VERSION, f"IBM-API-Version must be {API_VERSION}")
        job = "/api/v1/jobs/([^/]+)"
        return [
            ("GET", "/api/v1/backends", self._backends),
            ("GET", "/api/v1/backends/([^/]+)/(configuration|properties|status)", self._backend),
            ("GET", "/api/v1/instances/usage", self._usage),
            ("POST", "/api/v1/jobs", self._create),
            ("GET", "/api/v1/jobs", self._list),
            ("GET", job, self._get),
            ("GET", f"{job}/results", self._results),
            ("GET", f"{job}/metrics", self._metrics),
            ("POST", f"{job}/cancel", self._cancel_job),
        ]

    def _error(self, request: Request, refusal: Refusal, message: str) -> Reply:
        if request.path == TOKEN_PATH:
            return json_reply({"errorCode": refusal.code or "BXNIM0000E", "errorMessage": message}, refusal.status)
        error = {"code": refusal.status, "message": message, "more_info": "See the error code registry."}
        return json_reply({"trace": f"trace-{len(self.requests)}", "errors": [error]}, refusal.status)

    def _can_expire(self, request: Request) -> bool:
        return request.path != TOKEN_PATH

    def _expire(self, request: Request) -> Refusal:
        if (authorization := request.headers.get("Authorization", "")) in self._bearers:
            self._bearers[authorization] = False
        return Refusal(401, "The token has expired", violation=False)

    def _token(self, request: Request) -> Reply:
        require(request.headers.get_content_type() == "application/x-www-form-urlencoded", "expected a form")
        form = parse_qs(request.body.decode())
        require(form.get("grant_type") == ["urn:ibm:params:oauth:grant-type:apikey"], "wrong grant_type")
        if form.get("apikey") != [self._key]:
            raise Refusal(400, "Provided API key could not be found.", "BXNIM0415E")
        # IBM's own client reads the times out of the token.
        claims = {"iat": int(time.time()), "exp": int(time.time()) + 3600}
        parts = (json.dumps({"alg": "RS256"}), json.dumps(claims), self._uuid())
        token = ".".join(urlsafe_b64encode(part.encode()).decode().rstrip("=") for part in parts)
        self.secrets.append(token)
        self._bearers[f"Bearer {token}"] = True
        life = {"expires_in": 3600, "expiration": int(time.time()) + 3600}
        return json_reply({"access_token": token, "refresh_token": "not_supported", "token_type": "Bearer", **life})

    def _instance(self, request: Request) -> Instance:
        if (crn := request.headers.get("Service-CRN", "")) not in self.instances:
            raise Refusal(403, "Service-CRN does not name an instance")
        return self.instances[crn]

    def _search(self, request: Request) -> Reply:
        """Every page that has items has a cursor, so the last page is empty."""
        body = request.json()
        require(body.get("query") == "service_name:quantum-computing", "the query must name the service")
        items = [instance.item(crn, body.get("fields", [])) for crn, instance in self.instances.items()]
        page, cursor = self._page(items, body.get("search_cursor"), request.integer("limit", 10, 1, 1000))
        return json_reply({"items": page} | ({"search_cursor": cursor or f"p+{len(items)}=="} if page else {}))

    def _plan(self, request: Request, plan: str) -> Reply:
        if plan not in PRICING:
            raise Refusal(403, "The entry is archived", violation=False)
        return json_reply(catalogue_entry(plan))

    def _backends(self, request: Request) -> Reply:
        if not self._instance(request).has_device:
            return json_reply({"devices": []})
        device = {"name": DEVICE, "status": {"name": "online", "reason": ""}, "qubits": 156, "queue_length": 3}
        return json_reply({"devices": [device | {"processor_type": {"family": "Heron", "revision": "2"}}]})

    def _backend(self, request: Request, name: str, part: str) -> Reply:
        self.used = self._instance(request)
        if name != DEVICE or not self.used.has_device:
            raise Refusal(404, f"Backend {name} not found", violation=False)
        if part == "status":
            return json_reply({"state": True, "status": "active", "message": "available", "length_queue": 3})
        body = _document("conf" if part == "configuration" else "props")
        return Reply(200, body, {"Content-Type": "application/json"})

    def _usage(self, request: Request) -> Reply:
        return json_reply({"usage_limit_reached": self.used_up})

    def _job_id(self) -> str:
        return "d" + self._uuid().replace("-", "")[:19]

    def _create(self, request: Request) -> Reply:
        if len(request.body) > MOST_BYTES:
            raise Refusal(413, "The request is too large")
        body = request.json()
        require(body.keys() <= JOB_FIELDS, f"unknown fields {sorted(body.keys() - JOB_FIELDS)}")
        require(body.get("program_id") in ("sampler", "executor"), "program_id must be sampler or executor")
        if body.get("backend") != DEVICE:
            raise Refusal(404, f"Backend {body.get('backend')} not found")
        tags, cost = body.get("tags", []), body.get("cost", 0)
        with judged("tags"):
            validate_job_tags(tags)
            require(len(tags) <= 8 and all(len(tag) <= 86 for tag in tags), "at most 8, of 86 characters each")
        require(type(cost) is int and 0 <= cost <= 10800, "cost must be a whole number from 0 to 10800")
        programs, shots = ibm_circuits.programs_and_shots(body["program_id"], body.get("params", {}))
        parsed = {}
        for index in range(0, len(programs), self._check_every):
            with judged(f"circuit {index}"):
                parsed[index] = ibm_circuits.checked(programs[index], self._expressions)
        job = Job(self._job_id(), tags[0] if tags else None, body, shots, programs)
        self._parsed[job.id] = parsed
        self.used = self._instance(request)
        self._accept(job)
        return json_reply({"id": job.id, "backend": DEVICE})

    def _execute(self, job: Job) -> None:
        parsed = self._parsed.pop(job.id)
        outcomes: list[list[str] | None] = []
        for index, text in enumerate(job.programs):
            if job.failures:
                return
            try:
                with judged(f"circuit {index}"):
                    circuit = (
                        parsed.pop(index) if index in parsed else ibm_circuits.quickly_checked(text, self._expressions)
                    )
                    outcomes.append(ibm_circuits.run(circuit, text, job.shots, self._generator(job, index)))
                job.circuits.append({r.name: [circuit.find_bit(bit).index for bit in r] for r in circuit.cregs})
            except Refusal as refusal:
                self._late_violation(job, index, refusal)
        if not job.failures:
            job.outcomes = outcomes

    def _state(self, job: Job) -> dict[str, Any]:
        if job.cancelled:
            return {"status": "Cancelled"}
        if _ran_too_long(job):
            return {"status": "Cancelled", "reason": "Ran too long", "reason_code": 1305}
        if job.failures:
            code, reason = REASONS["final" if "final" in job.failures.values() else "retryable"]
            return {"status": "Failed", "reason": f"Error code {code}; {reason}", "reason_code": code}
        return {"status": "Completed" if job.ended else "Running" if self._running(job) else "Queued"}

    def _described(self, job: Job, with_params: bool) -> dict[str, Any]:
        state = self._state(job)
        return {
            "id": job.id,
            "backend": DEVICE,
            "program": {"id": job.body["program_id"]},
            "created": job.created,
            "cost": job.body.get("cost", 10800),
            "state": state,
            "status": state["status"],
            **({"tags": job.body["tags"]} if job.body.get("tags") else {}),
            **({"params": job.body.get("params", {})} if with_params else {}),
        }

    def _get(self, request: Request, name: str) -> Reply:
        return json_reply(self._described(self._poll(self._find(name)), request.value("exclude_params") != "true"))

    def _list(self, request: Request) -> Reply:
        offset = request.integer("offset", 0, 0)
        limit = min(request.integer("limit", 200, 1, 200), self.page_size)
        jobs = self._listing(offset == 0)
        with judged("the query"):
            jobs = [job for job in jobs if _matches(job, request)]
        if request.value("sort") == "ASC":
            jobs.reverse()
        page = [self._described(job, request.value("exclude_params") == "false") for job in jobs[offset:][:limit]]
        return json_reply({"jobs": page, "count": len(jobs), "limit": limit, "offset": offset})

    def _results(self, request: Request, name: str) -> Reply:
        job = self._find(name)
        if self._state(job)["status"] != "Completed":
            return Reply(204)
        text = ibm_results.encoded(
            job, self.tamper, self._typed, self._generator(job, len(job.programs)) if self._twirled else None
        )
        return Reply(200, text.encode(), {"Content-Type": "text/plain"})

    def _metrics(self, request: Request, name: str) -> Reply:
        job = self._find(name)
        seconds = _seconds(job) if any(job.outcomes) else 0
        usage = {"status": "complete" if job.ended else "pending", "value": seconds}
        stamps = {"created": job.created} | ({"finished": job.ended} if job.ended else {})
        return json_reply({"timestamps": stamps, "usage": usage | {"qpu_charge_time_seconds": round(seconds)}})

    def _cancel_job(self, request: Request, name: str) -> Reply:
        job = self._find(name)
        if job.ended:
            raise Refusal(409, "The job can no longer be cancelled", violation=False)
        self._cancel(job)
        return Reply(204)


def _matches(job: Job, request: Request) -> bool:
    created = datetime.fromisoformat(job.created)
    fields = {"backend": DEVICE, "program": job.body["program_id"], "pending": "false" if job.ended else "true"}
    return (
        set(request.query.get("tags", [])) <= set(job.body.get("tags") or [])
        and all(request.value(name, value) == value for name, value in fields.items())
        and datetime.fromisoformat(request.value("created_after", job.created)) <= created
        and datetime.fromisoformat(request.value("created_before", job.created)) >= created
    )
