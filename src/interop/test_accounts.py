"""Accounts behind a lab's proxy, and the command that checks them."""

import json
import os

import pytest
import qfid
from cloud import STAND_INS, User
from qiskit_ibm_runtime.accounts import AccountManager
from qiskit_ibm_runtime.proxies import ProxyConfiguration
from standins import BraketStandIn, IbmStandIn, InspectingProxy
from standins.ibm_instances import Instance
from standins.proxy import PASSWORD

STEPS = ["credentials", "device", "profile", "bucket", "price"]


def checked(user, backend=None):
    done = user.qfid("check", backend or user.server.backend)
    report = json.loads(done.out)
    assert done.status == (0 if report["passed"] else 1)
    assert [step["step"] for step in report["steps"]] == STEPS
    assert all(bool(step["remedy"]) == (step["result"] == "failed") for step in report["steps"])
    return {step["step"]: step for step in report["steps"]}


def results(steps):
    return [step["result"] for step in steps.values()]


@pytest.mark.parametrize("provider", STAND_INS)
def test_a_check_behind_a_proxy_ends_in_a_price_and_makes_no_job(provider, tmp_path):
    with STAND_INS[provider]() as server, InspectingProxy(server.url, tmp_path) as proxy:
        user = User(server, tmp_path)
        user.go_through(proxy)
        steps = checked(user)
        assert results(steps) == ["passed"] * 5
        del user.env["AWS_CA_BUNDLE" if provider == "braket" else "REQUESTS_CA_BUNDLE"]
        calls = len(server.requests)
        untrusted = checked(user)
    assert "through the proxy 127.0.0.1" in steps["credentials"]["detail"]
    assert "20 circuits" in steps["price"]["detail"] and "about $" in steps["price"]["detail"]
    assert results(untrusted) == ["failed"] + ["skipped"] * 4
    assert "not trusted" in untrusted["credentials"]["detail"] and len(server.requests) == calls
    assert "was not reached" in untrusted["credentials"]["remedy"]
    assert {call.path for call in server.requests if call.method != "GET"} <= {"/identity/token"}
    assert server.violations == [] and user.leaked() == [] and PASSWORD not in user.printed
    assert not (tmp_path / "qfid-runs").exists()


def test_python_gets_the_steps_of_a_check_that_fails(monkeypatch):
    for name in set(os.environ) - {"PATH", "JAVA_HOME", "QFID_COMMAND"}:
        monkeypatch.delenv(name)
    monkeypatch.setenv("IONQ_API_URL", "http://127.0.0.1:1")
    report = qfid.check("ionq:forte-1")
    assert not report.passed and "IONQ_API_KEY" in report.steps[0].remedy
    with pytest.raises(ValueError, match="expected a provider's backend"):
        qfid.check("statevector")


def test_a_check_names_the_step_that_fails_and_goes_on_with_the_others(tmp_path):
    with BraketStandIn() as server:
        user = User(server, tmp_path / "braket")
        server.buckets.clear()
        steps = checked(user)
    assert results(steps) == ["passed", "passed", "passed", "failed", "skipped"]
    assert "aws s3 mb" in steps["bucket"]["detail"]
    with IbmStandIn() as server:
        user = User(server, tmp_path / "ibm")
        assert results(checked(user, "ibm:ibm_nowhere")) == ["passed", "failed", "skipped", "passed", "skipped"]
        server.used_up = True
        assert "limit of usage" in checked(user)["device"]["detail"]
        user.env["QISKIT_IBM_TOKEN"] = "made-up-and-wrong"
        assert "did not take the API key" in checked(user)["credentials"]["detail"]


@pytest.mark.parametrize("verify", [True, False])
def test_a_run_in_frankfurt_goes_through_the_proxy_that_qiskit_saved(verify, tmp_path):
    with IbmStandIn(check_every=9) as server, InspectingProxy(server.url, tmp_path) as proxy:
        user = User(server, tmp_path)
        AccountManager.save(
            token=server.env["QISKIT_IBM_TOKEN"],
            instance=server.add_instance(Instance("abroad", "Premium", region="eu-de")),
            url="https://cloud.invalid",
            channel="ibm_quantum_platform",
            proxies=ProxyConfiguration(urls={"https": proxy.url}),
            verify=verify,
            filename=str(user.home / ".qiskit" / "qiskit-ibm.json"),
        )
        user.env = {name: value for name, value in user.env.items() if name not in server.env}
        user.env |= {"SSL_CERT_FILE": str(proxy.bundle)} if verify else {}
        done = user.qfid(*user.bob("-N", 3, "--yes"))
    assert done.json["snapshots"] == 3 and user.counted() == user.delivered()
    assert proxy.hosts == {"iam.cloud.invalid", "eu-de.quantum.cloud.invalid"} and server.used.name == "abroad"
    assert done.err.count("verify=False") == (0 if verify else 1)
    assert server.violations == [] and user.leaked() == []


def test_an_aws_profiles_bundle_holds_where_the_keys_are_in_the_environment(tmp_path):
    with BraketStandIn(check_every=9) as server, InspectingProxy(server.url, tmp_path) as proxy:
        user = User(server, tmp_path)
        user.go_through(proxy)
        (user.home / ".aws").mkdir()
        (user.home / ".aws" / "config").write_text(f"[default]\nca_bundle = {user.env.pop('AWS_CA_BUNDLE')}\n")
        assert user.qfid(*user.bob("-N", 3, "--yes")).json["snapshots"] == 3
    assert server.violations == []
