"""The vendors' own clients and decoders get the right answers from the stand-ins, and bad requests are refused."""

import json
import math
import os
import socket

import boto3
import numpy as np
import pytest
import requests
from botocore.config import Config
from botocore.exceptions import ClientError
from braket.ir.openqasm import Program, ProgramSet
from braket.schema_common import BraketSchemaBase
from braket.tasks import GateModelQuantumTaskResult, ProgramSetQuantumTaskResult
from cloud import User
from ibm_quantum_schemas.executor.version_2_0 import ParamsModel
from ionq_core import IonQClient
from ionq_core.api.default import get_job, get_jobs
from qiskit import QuantumCircuit
from qiskit_ibm_runtime import QiskitRuntimeService, RuntimeEncoder
from qiskit_ibm_runtime.decoders.executor.decoder import ExecutorResultDecoder
from qiskit_ibm_runtime.decoders.result_decoder import ResultDecoder
from qiskit_ibm_runtime.options_models.executor import ExecutorOptions
from qiskit_ibm_runtime.quantum_program.converters.converters_2_0 import quantum_program_from_2_0
from qiskit_ionq import GPI2Gate, GPIGate, IonQProvider, ZZGate
from standins import BraketStandIn, Faults, IbmStandIn, IonqStandIn
from standins.ibm_instances import Instance

GARNET = "arn:aws:braket:eu-north-1::device/qpu/iqm/Garnet"
NO_DEBIASING = {"error_mitigation": {"debiasing": False}}


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path):
    for name in list(os.environ):
        if name.startswith(("AWS_", "BRAKET_", "IONQ_", "QISKIT_I")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setattr("botocore.loaders.Loader.CUSTOMER_DATA_PATH", str(tmp_path))
    monkeypatch.setattr("qiskit_ionq.helpers.dotenv_values", dict)
    monkeypatch.setattr(boto3, "DEFAULT_SESSION", None)
    resolve = socket.getaddrinfo

    def loopback_only(host, *more, **options):
        if host != "127.0.0.1":
            pytest.fail(f"a client looked up {host}")
        return resolve(host, *more, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)


def ibm_call(server, method, path, body=None):
    form = {"grant_type": "urn:ibm:params:oauth:grant-type:apikey", "apikey": server.env["QISKIT_IBM_TOKEN"]}
    token = requests.post(f"{server.url}/identity/token", form).json()["access_token"]
    headers = {"Service-CRN": server.env["QISKIT_IBM_INSTANCE"], "IBM-API-Version": "2026-04-15"}
    headers["Authorization"] = f"Bearer {token}"
    return requests.request(method, server.env["QFID_IBM_ENDPOINT"] + path, json=body, headers=headers)


def pubs(texts):
    return json.loads(json.dumps([[text, np.empty(0), 2] for text in texts], cls=RuntimeEncoder))


def ibm_job(form, *gates):
    measures = "c[0] = measure $2; c[1] = measure $0; c[2] = measure $1;"
    texts = [f'OPENQASM 3.0; include "stdgates.inc"; bit[3] c; {each} {measures}' for each in gates]
    params = {"version": 2, "support_qiskit": form == "typed", "pubs": pubs(texts)}
    if form == "executor":
        arguments = {"dtype": "f64", "shape": [0], "data": "eJwDAAAAAAE="}
        items = [{"item_type": "circuit", "shape": [], "circuit_arguments": arguments}] * len(texts)
        program = {"shots": 2, "circuits": {"data": texts}, "items": items}
        params = {"schema_version": "v2.0", "options": {}, "quantum_program": program}
    return {"program_id": "executor" if form == "executor" else "sampler", "backend": "ibm_kingston", "params": params}


@pytest.mark.parametrize("form", ["hex", "typed", "executor"])
def test_ibms_decoders_read_the_results(form):
    with IbmStandIn(check_every=2) as server:
        job = ibm_call(server, "POST", "/jobs", ibm_job(form, "x $2; cz $1, $2;", "x $2; sx $0; sx $0;")).json()["id"]
        assert ibm_call(server, "GET", f"/jobs/{job}/results").status_code == 204
        assert [ibm_call(server, "GET", f"/jobs/{job}").json()["status"] for _ in range(2)] == ["Running", "Completed"]
        text = ibm_call(server, "GET", f"/jobs/{job}/results").text
    assert server.jobs[0].outcomes == [["100"] * 2, ["110"] * 2]
    if form == "executor":
        assert [item["c"].tolist() for item in ExecutorResultDecoder.decode(text)] == [[[1, 0, 0]] * 2, [[1, 1, 0]] * 2]
    elif form == "typed":
        assert [pub.data.c.get_int_counts() for pub in ResultDecoder.decode(text)] == [{1: 2}, {3: 2}]
    else:
        assert [pub["data"]["c"]["samples"] for pub in json.loads(text)["results"]] == [["0x1"] * 2, ["0x3"] * 2]


@pytest.mark.parametrize(("gate", "reason"), [("h $0;", "instruction h"), ("cz $0, $2;", "cz on qubits (0, 2)")])
def test_ibm_refuses_what_the_device_lacks(gate, reason):
    with IbmStandIn() as server:
        assert ibm_call(server, "POST", "/jobs", ibm_job("hex", gate)).status_code == 400
    assert reason in server.violations[0]
    assert not server.jobs


def test_ibm_judges_the_parameters_as_they_were_sent():
    short, ignored = ibm_job("hex", "x $2;"), ibm_job("executor", "x $2;")
    short["params"]["pubs"][0][1] = None
    ignored["params"]["options"] = {"init_qubit": True}
    with IbmStandIn() as server:
        assert [ibm_call(server, "POST", "/jobs", job).status_code for job in (short, ignored)] == [400, 400]


@pytest.mark.parametrize("program", ["executor", "sampler"])
def test_ibms_reply_to_a_dry_runs_request_is_ingested(program, tmp_path):
    with IbmStandIn(check_every=20) as server:
        server.polls_to_finish = 1
        user = User(server, tmp_path)
        flags = ("-N", 20, "--shots", 10, "--dry-run", "--provider-option", f"ibm-program={program}")
        assert user.qfid(*user.bob(*flags)).status == 0
        request = json.loads((user.run / "bob/jobs/0001/request.json").read_text())
        job = ibm_call(server, "POST", "/jobs", request).json()["id"]
        assert ibm_call(server, "GET", f"/jobs/{job}").json()["status"] == "Completed"
        (tmp_path / "reply.json").write_bytes(ibm_call(server, "GET", f"/jobs/{job}/results").content)
    if program == "executor":
        read, options = quantum_program_from_2_0(ParamsModel.model_validate(request["params"]))
        assert (len(read.items), read.shots, options) == (20, 10, ExecutorOptions())
    assert user.qfid("ingest", user.run / "bob/circuits", "reply.json", "-o", "read.jsonl").json["copies"] == 200
    lines = map(json.loads, (tmp_path / "read.jsonl").read_text().splitlines()[1:])
    assert [line["outcomes"] for line in lines] == server.jobs[0].outcomes


def test_ibm_gives_nothing_for_a_job_that_reaches_its_cap():
    with IbmStandIn() as server:
        server.polls_to_finish = 1
        job = ibm_call(server, "POST", "/jobs", ibm_job("hex", "x $2;") | {"cost": 2}).json()["id"]
        assert ibm_call(server, "GET", f"/jobs/{job}").json()["state"]["reason_code"] == 1305
        assert ibm_call(server, "GET", f"/jobs/{job}/results").status_code == 204


def ibm_dynamic_job(form, *bodies):
    job = ibm_job(form, *bodies)
    texts = [f'OPENQASM 3.0; include "stdgates.inc"; {body}' for body in bodies]
    if form == "executor":
        job["params"]["quantum_program"]["circuits"]["data"] = texts
    else:
        job["params"]["pubs"] = pubs(texts)
    return job


def fed_forward(condition):
    """Bits 3 and 4 read 1 and 0 from one qubit, bit 0 tells whether the condition held, and nothing writes bit 2."""
    return (
        "bit[5] c; x $0; delay[25dt] $0; c[3] = measure $0; reset $0; c[4] = measure $0;"
        f" if ({condition}) {{ x $1; }} c[0] = measure $1; c[1] = measure $0;"
    )


def ibm_outcomes(job, **options):
    with IbmStandIn(check_every=2, **options) as server:
        server.polls_to_finish = 1
        reply = ibm_call(server, "POST", "/jobs", job)
        assert reply.ok, reply.text
        assert ibm_call(server, "GET", f"/jobs/{reply.json()['id']}").json()["status"] == "Completed", server.violations
        assert ibm_call(server, "GET", f"/jobs/{reply.json()['id']}/results").status_code == 200
    return [set(rows) for rows in server.jobs[0].outcomes]


@pytest.mark.parametrize("form", ["hex", "typed", "executor"])
def test_ibm_runs_dynamic_circuits_of_different_widths_in_one_job(form):
    bodies = [fed_forward(each) for each in ("c[3]", "!c[3]", "c[{4, 3}] == 2", "c[{4, 3}] == 1", "c == 8")]
    bodies.append("bit[2] c; x $7; delay[100us] $7; c[1] = measure $7;")
    held, failed = {"10010"}, {"00010"}
    assert ibm_outcomes(ibm_dynamic_job(form, *bodies)) == [held, failed, held, failed, held, {"01"}]


def test_ibm_runs_expressions_only_with_an_extended_importer():
    conditions = ("c[3] ^ c[4]", "c[3] & c[4]", "!(c[3] ^ c[4]) || c[2]", "(c[3] | c[4]) && !c[2]", "c > 7")
    job = ibm_dynamic_job("hex", *map(fed_forward, conditions))
    assert ibm_outcomes(job, expressions=True) == [{f"{held}0010"} for held in (1, 0, 0, 1, 1)]


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (fed_forward("c[3] ^ c[4]"), "unhandled binary operator"),
        ("bit[1] c; delay[6ns] $0; c[0] = measure $0;", "off the device's grid"),
        ("bit[33] c; c[0] = measure $0; if (c == 1) { x $0; }", "may compare 32 bits"),
        ("bit[1] c; c[0] = measure $0; if (c[0]) { reset $0; }", "no if, measure or reset"),
        ("bit[1] c; c[0] = measure $0; if (c[0]) { h $0; }", "instruction h"),
        ("bit[1] c;" + " c[0] = measure $0; if (c[0]) { x $0; }" * 2401, "2400 bits forward"),
    ],
    ids=["expression", "grid", "operand", "reset", "gate", "transfers"],
)
def test_ibm_refuses_dynamic_circuits_beyond_its_rules(body, reason):
    with IbmStandIn() as server:
        assert ibm_call(server, "POST", "/jobs", ibm_dynamic_job("hex", body)).status_code == 400
    assert reason in server.violations[0]


def aws(server, service, secret=None):
    key, own_secret, token, url = server.env.values()
    keys = {"aws_access_key_id": key, "aws_secret_access_key": secret or own_secret, "aws_session_token": token}
    config = Config(retries={"total_max_attempts": 1}, s3={"addressing_style": "path"})
    return boto3.client(service, "eu-north-1", endpoint_url=url, config=config, **keys)


def verbatim(gates):
    measures = "b[0] = measure $1;\nb[1] = measure $2;\nb[2] = measure $5;"
    return Program(source=f"OPENQASM 3.0;\nbit[3] b;\n#pragma braket verbatim\nbox{{\n{gates}\n}}\n{measures}")


def braket_task(server, action, shots, token="a"):
    bucket = f"amazon-braket-eu-north-1-{aws(server, 'sts').get_caller_identity()['Account']}"
    place = {"outputS3Bucket": bucket, "outputS3KeyPrefix": "qfid/a b"}
    task = {"clientToken": token, "deviceArn": GARNET, "shots": shots, "action": action.json(), **place}
    return aws(server, "braket").create_quantum_task(**task)["quantumTaskArn"]


def braket_result(server, arn):
    server.polls_to_finish = 1
    task = aws(server, "braket").get_quantum_task(quantumTaskArn=arn)
    stored = aws(server, "s3").get_object(
        Bucket=task["outputS3Bucket"], Key=f"{task['outputS3Directory']}/results.json"
    )
    return BraketSchemaBase.parse_raw_schema(stored["Body"].read())


def test_brakets_sdk_reads_a_half_failed_set_and_a_single_task(monkeypatch):
    programs = [verbatim(f"prx({math.pi}, 0.5) ${qubit};\ncz $1, $2;") for qubit in (1, 5, 2)]
    with BraketStandIn(check_every=2) as server:
        for name, value in (server.env | {"AWS_DEFAULT_REGION": "eu-north-1"}).items():
            monkeypatch.setenv(name, value)
        server.fail_circuits = lambda job, circuit: "retryable" if circuit == 2 else None
        arn = braket_task(server, ProgramSet(programs=programs), 6)
        assert braket_task(server, ProgramSet(programs=programs), 6) == arn
        entries = ProgramSetQuantumTaskResult.from_object(braket_result(server, arn))
        single = GateModelQuantumTaskResult.from_object(braket_result(server, braket_task(server, programs[0], 3, "b")))
        server.page_size = 2
        pages = list(aws(server, "braket").get_paginator("search_quantum_tasks").paginate(filters=[]))
    assert [entries[index][0].counts for index in (0, 1)] == [{"100": 2}, {"001": 2}]
    assert entries[2][0].failureMetadata.retryable
    assert single.measurement_counts == {"100": 3}
    assert [job.outcomes for job in server.jobs] == [[["100"] * 2, ["001"] * 2, None], [["100"] * 3]]
    assert [task["quantumTaskArn"] for task in pages[-1]["quantumTasks"]] == [arn]
    assert not server.violations


def test_braket_refuses_bad_requests():
    with BraketStandIn() as server:
        with pytest.raises(ClientError, match="InvalidSignature"):
            aws(server, "braket", "another secret").get_device(deviceArn=GARNET)
        for gates, reason in [("h $1;", "not a native gate"), ("cz $1, $5;", "not connected")]:
            with pytest.raises(ClientError, match=reason):
                braket_task(server, verbatim(gates), 1)
        braket_task(server, verbatim("cz $1, $2;"), 1)
        with pytest.raises(ClientError, match="Conflict"):
            braket_task(server, verbatim("cz $1, $2;"), 2)
    assert (len(server.violations), len(server.jobs)) == (4, 1)


@pytest.mark.filterwarnings("ignore:Transpiler default")
def test_qiskit_ionq_reads_the_results(monkeypatch):
    circuit = QuantumCircuit(4)
    circuit.append(GPIGate(0.1), [0])
    # The zz turns qubit 2 by a quarter, in a direction that qubit 0 decides, and the last gate reads the direction.
    circuit.append(GPI2Gate(0), [2])
    circuit.append(ZZGate(0.25), [0, 2])
    circuit.append(GPI2Gate(-0.25), [2])
    circuit.measure_all()
    with IonqStandIn(results="url") as server:
        # The provider asks for qubit counts at the environment's URL, whatever URL it is given.
        for name, value in server.env.items():
            monkeypatch.setenv(name, value)
        backend = IonQProvider().get_backend("simulator", gateset="native")
        backend.set_options(noise_model="forte-1", sampler_seed=1)
        result = backend.run(circuit, shots=5, memory=True).result(wait=0)
    assert result.get_counts() == {"0101": 5}
    assert result.get_memory() == ["0101"] * 5
    assert server.jobs[0].outcomes == [["1010"] * 5]


def ionq_post(server, *gates, settings=NO_DEBIASING):
    circuits = [{"name": f"c{index}", "circuit": [gate]} for index, gate in enumerate(gates)]
    body = {"type": "ionq.multi-circuit.v1", "backend": "qpu.forte-1", "shots": 1, "settings": settings}
    body["input"] = {"gateset": "native", "qubits": 3, "circuits": circuits}
    key, url = server.env.values()
    return requests.post(f"{url}/jobs", json=body, headers={"Authorization": f"apiKey {key}"})


@pytest.mark.filterwarnings("ignore:base_url")
def test_ionq_core_pages_through_shuffled_children():
    with IonqStandIn() as server:
        server.polls_to_finish, server.page_size = 1, 2
        parent = ionq_post(server, *({"gate": "gpi", "target": qubit, "phase": 0} for qubit in range(3))).json()["id"]
        client = IonQClient(api_key=server.env["IONQ_API_KEY"], base_url=server.env["IONQ_API_URL"])
        order = get_job.sync(parent, client=client).child_job_ids
        first = get_jobs.sync(client=client, parent_job_id=parent)
        second = get_jobs.sync(client=client, parent_job_id=parent, next_=first.next_)
        children = {child.id: child for child in first.jobs + second.jobs}
        read = {}
        for name in order:
            artifact = children[name].results["ionq.result.histogram.json.v2"]["id"]
            histogram = client.get_httpx_client().get(f"/jobs/{name}/artifacts/{artifact}").json()["histogram"]
            read[children[name].name] = histogram["registers"]["output_all"]
    assert read == {"c0": {"100": 1}, "c1": {"010": 1}, "c2": {"001": 1}}
    assert list(read) != sorted(read)


def test_ionq_refuses_bad_requests():
    good = {"gate": "gpi", "target": 0, "phase": 0}
    with IonqStandIn() as server:
        for change in ({"gate": "h"}, {"phase": math.pi}, {"target": 3}, {"turns": 1}, {"phase": None}):
            assert ionq_post(server, good | change).status_code == 400
        assert ionq_post(server, good, settings={}).status_code == 400
    assert (len(server.violations), len(server.jobs)) == (6, 0)


@pytest.mark.parametrize("kind", Faults.KINDS)
def test_each_fault_spoils_one_reply(kind):
    gate = {"gate": "gpi", "target": 0, "phase": 0}
    with IonqStandIn(faults=Faults(1, rate=1, budget=1, kinds=[kind])) as server:
        with pytest.raises((requests.RequestException, KeyError)):
            ionq_post(server, gate).json()["id"]
        assert len(server.jobs) == (kind in ("cut", "lost-reply"))
        assert ionq_post(server, gate).status_code == 201
    assert [record.fault for record in server.requests] == [kind, None]
    assert not server.violations


INSTANCES = [
    Instance("old", "Archived"),
    Instance("new", "Open", allocated=False),
    Instance("barred", "Open", usable=False),
    Instance("twin", "Open", has_device=False),
    Instance("twin", "Pay-As-You-Go", "eu-de"),
    Instance("team", "Premium", tags=("ions", "shared")),
    Instance("free", "Open"),
]


def saved_ibm_user(server, folder, saved):
    """Someone whose only credentials are an account that Qiskit saved."""
    server.page_size = 3
    for instance in INSTANCES:
        server.add_instance(instance)
    user = User(server, folder)
    del user.env["QISKIT_IBM_INSTANCE"]
    file = str(user.home / ".qiskit" / "qiskit-ibm.json")
    token = user.env.pop("QISKIT_IBM_TOKEN")
    QiskitRuntimeService.save_account(token, channel="ibm_quantum_platform", filename=file, name="mine", **saved)
    return user, file


@pytest.mark.parametrize(
    ("saved", "name"),
    [
        ({}, "free"),
        ({"instance": "twin"}, "twin"),
        ({"instance": "auto", "region": "eu-de"}, "twin"),
        ({"plans_preference": ["Premium", "open"], "tags": ["Ions"]}, "team"),
    ],
)
def test_an_ibm_account_without_a_crn_gets_the_instance_that_qiskit_chooses(saved, name, tmp_path, monkeypatch):
    with IbmStandIn() as server:
        user, file = saved_ibm_user(server, tmp_path, saved)
        done = user.qfid(*user.bob("-N", 2, "--yes"))
        assert done.json["snapshots"] == 2 and f"the instance '{name}'" in done.err
        assert server.violations == [] and user.leaked() == []
        billed, server.used = server.used, None
        for variable in ("IAM_URL", "GLOBAL_SEARCH_URL", "GLOBAL_CATALOG_URL"):
            monkeypatch.setenv(variable, server.env[variable])
        api = server.env["QFID_IBM_ENDPOINT"]
        QiskitRuntimeService(filename=file, name="mine", url_resolver=lambda *given: api).backend("ibm_kingston")
    assert billed == server.used and billed.name == name


def test_an_unknown_instance_is_refused_with_the_names_that_there_are(tmp_path):
    with IbmStandIn() as server:
        user, _ = saved_ibm_user(server, tmp_path, {"instance": "tem"})
        done = user.qfid(*user.bob("-N", 2, "--yes"))
    assert done.status != 0 and server.jobs == []
    assert "is named 'tem'" in done.err and "'team' (plan: premium)" in done.err
