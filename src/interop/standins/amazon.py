"""Amazon Braket, with the parts of S3 and STS that a client needs on the same port."""

import json
import operator
from datetime import datetime
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from botocore.credentials import Credentials
from botocore.loaders import Loader
from botocore.model import ServiceModel
from botocore.validate import validate_parameters
from braket.ir.openqasm import Program, ProgramSet

from . import amazon_circuits, amazon_results, aws_signature
from .amazon_devices import DEVICES, PROGRAM, PROGRAM_SET, SIMULATOR_REGIONS, Device, document
from .faults import Faults
from .service import FOREIGN_JOBS, Job, Route, StandIn
from .wire import Refusal, Reply, Request, json_reply, judged, require

ACCOUNT = "123456789012"
# The default of Amazon's SDK. An account's quota is higher, and would take more tasks to test.
MOST_SIMULATING = 10
ERRORS = {400: "Validation", 403: "AccessDenied", 404: "ResourceNotFound", 409: "Conflict", 429: "Throttling"}
COMPARISONS = {"LT": operator.lt, "LTE": operator.le, "EQUAL": operator.eq, "GT": operator.gt, "GTE": operator.ge}


@cache
def _model() -> Any:
    # The default search paths include the home folder.
    loader = Loader([Loader.BUILTIN_DATA_PATH], include_default_search_paths=False)
    return ServiceModel(loader.load_service_model("braket", "service-2"))


def _validated(request: Request, operation: str, **in_path: str) -> dict[str, Any]:
    """botocore checks names, types and lower bounds, but leaves upper bounds to the service."""
    body = request.json()
    shape = _model().operation_model(operation).input_shape
    with judged(operation):
        validate_parameters(body | in_path, shape)
    for name, value in body.items():
        most = shape.members[name].metadata.get("max")
        require(most is None or (value if isinstance(value, int) else len(value)) <= most, f"{name} exceeds {most}")
    return body


def _xml(text: str, status: int = 200) -> Reply:
    return Reply(status, text.encode(), {"Content-Type": "text/xml"})


def _in_region(request: Request, arn: str) -> bool:
    own = arn.split(":")[3]
    return aws_signature.scope(request)[1] in ([own] if own else SIMULATOR_REGIONS)


def _require_region(request: Request, arn: str) -> None:
    if not _in_region(request, arn):
        raise Refusal(404, f"{arn} is not in the region of the signature")


class BraketStandIn(StandIn):
    """`floor_per_executable` picks the stricter reading of the least shots in a set, which no source settles.

    `region` is the user's own, which only a simulator goes by.
    """

    creation_path = "/quantum-task"

    def __init__(
        self,
        seed: int = 0,
        faults: Faults | None = None,
        *,
        device: str = "Garnet",
        region: str = "us-west-2",
        probabilities: bool = False,
        floor_per_executable: bool = True,
        check_every: int = 1,
    ) -> None:
        super().__init__(seed, faults, check_every)
        self._own = own = {each.name: each for each in DEVICES}[device]
        self.backend = f"braket:{device}"
        self.buckets = {f"amazon-braket-{each}-{ACCOUNT}": each for each in ("eu-north-1", *SIMULATOR_REGIONS)}
        self._region = region
        self._probabilities = probabilities
        self._floor_per_executable = floor_per_executable
        self._keys = Credentials(self._secret("ASIA"), self._secret("secret/+"), self._secret("session/+"))
        self._files: dict[tuple[str, str | None], dict[str, str]] = {}
        for number in range(FOREIGN_JOBS):
            body = {"deviceArn": own.arn, "shots": 100, "tags": {"owner": f"other-{number}"}}
            body |= {"outputS3Bucket": "amazon-braket-other", "outputS3KeyPrefix": "tasks"}
            body["action"] = json.dumps({"braketSchemaHeader": {"name": PROGRAM}})
            self._add_foreign(Job(self._task_arn(own.region or region), None, body, 100, []))

    @property
    def env(self) -> dict[str, str]:
        return {
            "AWS_ACCESS_KEY_ID": self._keys.access_key,
            "AWS_SECRET_ACCESS_KEY": self._keys.secret_key,
            "AWS_SESSION_TOKEN": self._keys.token,
            "AWS_ENDPOINT_URL": self.url,
            **({"AWS_REGION": self._region} if self._own.simulates else {}),
        }

    def run_as_user(self, sources: list[str], shots: int) -> list[Job]:
        """The finished tasks of someone who sent these programs themselves: one set, if the device takes sets."""
        programs = [Program(source=source, inputs={}) for source in sources]
        region = self._own.region or self._region
        place = {"outputS3Bucket": f"amazon-braket-{region}-{ACCOUNT}", "outputS3KeyPrefix": "tasks"}
        actions = programs if self._own.simulates else [ProgramSet(programs=programs)]
        for action in actions:
            body = {"clientToken": self._uuid(), "deviceArn": self._own.arn, "action": action.json(), **place}
            job = self._new_task(body | {"shots": shots * len(programs) // len(actions)}, self._own, region)
            while not job.ended:
                self._poll(job)
        return self.jobs[-len(actions) :]

    def _routes(self, request: Request) -> list[Route]:
        aws_signature.verify(request, self._keys)
        services: dict[str, list[Route]] = {
            "sts": [("GET", "/", self._identity), ("POST", "/", self._identity)],
            "s3": [("GET", "/([^/]+)/(.+)", self._object)],
            "braket": [
                ("POST", "/devices", self._search_devices),
                ("GET", "/device/([^/]+)", self._get_device),
                ("POST", "/quantum-task", self._create),
                ("POST", "/quantum-tasks", self._search),
                ("GET", "/quantum-task/([^/]+)", self._get),
                ("PUT", "/quantum-task/([^/]+)/cancel", self._cancel_task),
            ],
        }
        return services.get(aws_signature.scope(request)[0], [])

    def _error(self, request: Request, refusal: Refusal, message: str) -> Reply:
        service = aws_signature.scope(request)[0]
        if service in ("s3", "sts"):
            code = refusal.code or {400: "InvalidRequest", 429: "SlowDown"}.get(refusal.status, "InternalError")
            error = f"<Error><Code>{code}</Code><Message>{escape(message)}</Message></Error>"
            return _xml(error if service == "s3" else f"<ErrorResponse>{error}</ErrorResponse>", refusal.status)
        reply = json_reply({"message": message, **refusal.fields}, refusal.status)
        reply.headers["x-amzn-ErrorType"] = refusal.code or f"{ERRORS.get(refusal.status, 'InternalService')}Exception"
        return reply

    def _expire(self, request: Request) -> Refusal:
        service = aws_signature.scope(request)[0]
        code = "ExpiredTokenException" if service == "braket" else "ExpiredToken"
        return Refusal(400 if service == "s3" else 403, "The security token has expired", code, violation=False)

    def _identity(self, request: Request) -> Reply:
        fields = set((request.body.decode() or request.target.partition("?")[2]).split("&"))
        require(fields == {"Action=GetCallerIdentity", "Version=2011-06-15"}, "expected GetCallerIdentity")
        return _xml(
            '<GetCallerIdentityResponse xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><GetCallerIdentityResult>'
            f"<Arn>arn:aws:iam::{ACCOUNT}:user/alice</Arn><UserId>AIDAALICE</UserId><Account>{ACCOUNT}</Account>"
            "</GetCallerIdentityResult></GetCallerIdentityResponse>"
        )

    def _object(self, request: Request, bucket: str, key: str) -> Reply:
        if bucket not in self.buckets:
            raise Refusal(404, "The bucket does not exist", "NoSuchBucket", violation=False)
        if self.buckets[bucket] != aws_signature.scope(request)[1]:
            raise Refusal(400, f"the bucket is in {self.buckets[bucket]}", "AuthorizationHeaderMalformed")
        for job in self.jobs:
            folder = amazon_results.directory(job) + "/"
            if job.body["outputS3Bucket"] == bucket and key.startswith(folder) and job.ended and not job.cancelled:
                if (job.id, self.tamper) not in self._files:
                    self._files[job.id, self.tamper] = amazon_results.files(job, self.tamper, self._probabilities)
                if text := self._files[job.id, self.tamper].get(key.removeprefix(folder)):
                    return Reply(200, text.encode(), {"Content-Type": "binary/octet-stream"})
        raise Refusal(404, "The key does not exist", "NoSuchKey", violation=False)

    def _search_devices(self, request: Request) -> Reply:
        body = _validated(request, "SearchDevices")
        require(all(each["name"] == "deviceArn" for each in body["filters"]), "devices are filtered by deviceArn")
        devices = [device for device in DEVICES if _in_region(request, device.arn)]
        devices = [device for device in devices if all(device.arn in each["values"] for each in body["filters"])]
        page, cursor = self._page(devices, body.get("nextToken"), body.get("maxResults", 100))
        return json_reply({"devices": [_device_summary(device) for device in page], "nextToken": cursor})

    def _get_device(self, request: Request, arn: str) -> Reply:
        device = _device(arn)
        _require_region(request, arn)
        queue = [{"queue": "QUANTUM_TASKS_QUEUE", "queuePriority": "Normal", "queueSize": "3"}]
        capabilities = json.dumps(document(device))
        return json_reply(_device_summary(device) | {"deviceCapabilities": capabilities, "deviceQueueInfo": queue})

    def _task_arn(self, region: str) -> str:
        return f"arn:aws:braket:{region}:{ACCOUNT}:quantum-task/{self._uuid()}"

    def _create(self, request: Request) -> Reply:
        body = _validated(request, "CreateQuantumTask")
        device = _device(body["deviceArn"])
        _require_region(request, device.arn)
        job = next((job for job in self.jobs if job.token == body["clientToken"]), None)
        if job and job.body != body:
            raise Refusal(409, "the clientToken was used for another request")
        job = job or self._new_task(body, device, aws_signature.scope(request)[1])
        return json_reply({"quantumTaskArn": job.id, "status": "INITIALIZED"}, 201)

    def _new_task(self, body: dict[str, Any], device: Device, region: str) -> Job:
        if device.simulates and sum(not job.ended for job in self.jobs) >= MOST_SIMULATING:
            raise Refusal(402, f"{MOST_SIMULATING} tasks are running", "ServiceQuotaExceededException")
        if body["outputS3Bucket"] not in self.buckets:
            raise Refusal(400, f"The bucket {body['outputS3Bucket']} does not exist")
        require("./" not in body["outputS3KeyPrefix"], "outputS3KeyPrefix may not hold ./ or ../")
        require("errorMitigation" not in body.get("deviceParameters", ""), "debiasing must be off")
        floor = self._floor_per_executable
        sources, shots = amazon_circuits.programs_and_shots(body["action"], body["shots"], device, floor)
        job = Job(self._task_arn(region), body["clientToken"], body, shots, sources)
        for index, source in enumerate(sources):
            try:
                with judged(f"program {index}"):
                    job.circuits.append(amazon_circuits.measured_qubits(source, device))
                    if index % self._check_every == 0:
                        amazon_circuits.check(source, device)
            except Refusal as refusal:
                if amazon_results.is_set(job):
                    failures = [{"programIndex": index, "inputsIndex": 0, "errors": [str(refusal)]}]
                    refusal.fields = {"reason": "ProgramSetValidationFailed", "programSetValidationFailures": failures}
                raise
        self._accept(job)
        return job

    def _execute(self, job: Job) -> None:
        device = _device(job.body["deviceArn"])
        for index, source in enumerate(job.programs):
            if index in job.failures:
                continue
            given = (source, job.circuits[index], job.shots, self._generator(job, index), device)
            try:
                with judged(f"program {index}"):
                    rows = (amazon_circuits.run_quickly if index % self._check_every else amazon_circuits.run)(*given)
                job.outcomes[index] = rows
            except Refusal as refusal:
                self._late_violation(job, index, refusal)

    def _summary(self, job: Job) -> dict[str, Any]:
        final = "CANCELLED" if job.cancelled else "FAILED" if job.failures else "COMPLETED"
        return {
            "quantumTaskArn": job.id,
            "status": final if job.ended else "RUNNING" if self._running(job) else "QUEUED",
            **{name: job.body[name] for name in ("deviceArn", "shots", "outputS3Bucket")},
            "outputS3Directory": amazon_results.directory(job),
            "createdAt": job.created,
            "endedAt": job.ended,
            "tags": job.body.get("tags", {}),
        }

    def _get(self, request: Request, arn: str) -> Reply:
        job = self._find(arn)
        _require_region(request, arn)
        self._poll(job)
        counts = {"programCount": len(job.programs), "executableCount": len(job.programs)}
        reasons = [amazon_results.FAILURES[verdict]["failureReason"] for verdict in job.failures.values()]
        task = self._summary(job) | {
            "deviceParameters": job.body.get("deviceParameters", "{}"),
            "failureReason": reasons[0] if reasons else None,
            "jobArn": None,
            "numSuccessfulShots": amazon_results.successful_shots(job),
            "actionMetadata": {"actionType": PROGRAM_SET if amazon_results.is_set(job) else PROGRAM, **counts},
        }
        if request.value("additionalAttributeNames") == "QueueInfo":
            position = "2" if task["status"] == "QUEUED" else "None"
            task["queueInfo"] = {"queue": "QUANTUM_TASKS_QUEUE", "position": position, "queuePriority": "Normal"}
        return json_reply(task)

    def _search(self, request: Request) -> Reply:
        body = _validated(request, "SearchQuantumTasks")
        tasks = [self._summary(job) for job in self._listing("nextToken" not in body) if _in_region(request, job.id)]
        with judged("filters"):
            tasks = [task for task in tasks if all(_passes(task, each) for each in body["filters"])]
        page, cursor = self._page(tasks, body.get("nextToken"), body.get("maxResults", 100))
        return json_reply({"quantumTasks": page, "nextToken": cursor})

    def _cancel_task(self, request: Request, arn: str) -> Reply:
        _validated(request, "CancelQuantumTask", quantumTaskArn=arn)
        job = self._find(arn)
        _require_region(request, arn)
        if job.ended and not job.cancelled:
            raise Refusal(409, "The task has ended", violation=False)
        self._cancel(job)
        return json_reply({"quantumTaskArn": arn, "cancellationStatus": "CANCELLING"})


def _device(arn: str) -> Device:
    for device in DEVICES:
        if device.arn == arn:
            return device
    raise Refusal(404, f"Device {arn} not found", violation=False)


def _device_summary(device: Device) -> dict[str, Any]:
    title = {"Ibex-Q1": "IBEX Q1", "DM1": "dm1"}.get(device.name, device.name)
    names = {"deviceArn": device.arn, "deviceName": title, "providerName": device.provider}
    return names | {"deviceType": "SIMULATOR" if device.simulates else "QPU", "deviceStatus": "ONLINE"}


def _passes(task: dict[str, Any], condition: dict[str, Any]) -> bool:
    name = condition["name"]
    require(name in ("quantumTaskArn", "deviceArn", "jobArn", "status", "createdAt"), f"cannot filter by {name}")
    read: Any = datetime.fromisoformat if name == "createdAt" else str
    own, values = read(task.get(name)), [read(value) for value in condition["values"]]
    if condition["operator"] == "BETWEEN":
        return bool(values[0] <= own <= values[1])
    return any(COMPARISONS[condition["operator"]](own, value) for value in values)
