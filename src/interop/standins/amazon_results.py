"""The files that a finished Braket task leaves in S3, written by Braket's own result classes."""

import json
from collections import Counter
from typing import Any

from braket import task_result as schema
from braket.ir.openqasm import Program

from .amazon_devices import PROGRAM_SET
from .service import Job, distorted

FAILURES = {
    "retryable": {"failureReason": "The device was interrupted", "retryable": True, "category": "DEVICE"},
    "final": {"failureReason": "The program could not be compiled", "retryable": False, "category": "COMPILATION"},
}


def is_set(job: Job) -> bool:
    return bool(json.loads(job.body["action"])["braketSchemaHeader"]["name"] == PROGRAM_SET)


def directory(job: Job) -> str:
    return f"{job.body['outputS3KeyPrefix'].rstrip('/')}/{job.id.rpartition('/')[2]}"


def successful_shots(job: Job) -> int:
    return sum(len(rows or []) for rows in job.outcomes)


def files(job: Job, tamper: str | None, probabilities: bool) -> dict[str, str]:
    """By path within the task's directory. A failed set has files, and a failed single task has none."""
    order = list(range(len(job.programs)))
    sources = job.programs
    if tamper == "pairing":
        order = order[1:] + order[:1]
        # Where a swap would not show, the results are those of a program that was not sent.
        if len(set(sources)) == 1:
            sources = ["OPENQASM 3.0;\nbit[1] b;\nb[0] = measure $1;"] * len(order)

    def shots_of(index: int) -> dict[str, Any]:
        rows = distorted(job.outcomes[index] or [], tamper)
        if probabilities:
            data: Any = {"measurementProbabilities": {row: n / len(rows) for row, n in Counter(rows).items()}}
        else:
            data = {"measurements": [[int(bit) for bit in row] for row in rows]}
        return {"measuredQubits": job.circuits[index], **data}

    task = {"id": job.id, "deviceId": job.body["deviceArn"], "createdAt": job.created, "endedAt": job.ended}
    task["status"] = "FAILED" if job.failures else "COMPLETED"
    if not is_set(job):
        if job.failures:
            return {}
        result = schema.GateModelTaskResult(
            **({} if tamper == "count" else shots_of(0)),
            taskMetadata=schema.TaskMetadata(shots=job.shots, **task),
            additionalMetadata=schema.AdditionalMetadata(action=Program(source=sources[0], inputs={})),
        )
        return {"results.json": result.json()}
    documents = {}
    for place, index in enumerate(order):
        documents[f"programs/{place}/program.json"] = Program(source=sources[index], inputs={})
        documents[f"programs/{place}/results.json"] = schema.ProgramResult(
            executableResults=["executables/0.json"],
            source="program.json",
            additionalMetadata=schema.AdditionalMetadata(),
        )
        documents[f"programs/{place}/executables/0.json"] = (
            schema.ProgramSetExecutableFailure(inputsIndex=0, failureMetadata=FAILURES[job.failures[index]])
            if index in job.failures
            else schema.ProgramSetExecutableResult(inputsIndex=0, **shots_of(index))
        )
    documents["metadata.json"] = schema.ProgramSetTaskMetadata(
        requestedShots=job.body["shots"],
        successfulShots=successful_shots(job),
        totalFailedExecutables=len(job.failures),
        programMetadata=[{"executables": [FAILURES.get(job.failures.get(index, ""), {})]} for index in order],
        **task,
    )
    documents["results.json"] = schema.ProgramSetTaskResult(
        programResults=[f"programs/{place}/results.json" for place in range(len(order) - (tamper == "count"))],
        taskMetadata="metadata.json",
        s3Location=(job.body["outputS3Bucket"], directory(job)),
    )
    return {path: document.json() for path, document in documents.items()}
