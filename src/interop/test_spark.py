"""The jar under spark-submit gives what it gives on one machine, whatever dies on the way."""

import json
import zipfile

import pytest
from harness import JAR, ROOT, qfid
from spark import LEAN_JAVA, Spark, kill, wait_for

TARGET = ROOT / "circuits/random4.qasm"


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    cluster = Spark(tmp_path_factory.mktemp("spark"))
    try:
        cluster.start()
        yield cluster
    finally:
        cluster.stop()


def finished(spark, driver):
    output, _ = driver.communicate(timeout=300)
    assert driver.returncode == 0, spark.log("driver")
    return json.loads(output)


def assert_same(one, other, files):
    for name in files:
        assert (one / name).read_bytes() == (other / name).read_bytes(), name


def parts(folder, stage):
    return set(folder.glob(f"parts/{stage}-*.jsonl"))


def test_a_noisy_estimate_outlives_a_worker(spark, tmp_path):
    job = ("estimate", TARGET, "--device", "iqm_garnet", "--noisy", "--mitigate", "--method", "grover", "--seed", 4)
    driver = spark.submit(*job, "--out", tmp_path / "spark")
    wait_for(lambda: len(parts(tmp_path / "spark", "alice")) >= 4 or driver.poll() is not None, "Alice to start")
    kill(spark.workers[-1])
    assert 0 < sum(len(file.read_text().splitlines()) for file in parts(tmp_path / "spark", "alice")) < 1000
    result = finished(spark, driver)
    assert "Lost executor" in spark.log("driver")
    spark.add_workers(1)
    local = qfid(*job)
    assert {field: result[field] for field in local} == local
    qfid(*job, "--out", tmp_path / "local")
    assert_same(tmp_path / "spark", tmp_path / "local", ["shadow.jsonl", "values.jsonl", "result.json"])


def test_a_shadow_on_blocks_is_pooled_as_it_is_here(spark):
    job = ("estimate", ROOT / "circuits/chain24.qasm", "--method", "factored", "--block-size", 4, "-N", 60, "--seed", 5)
    result, local = finished(spark, spark.submit(*job)), qfid(*job)
    assert local["localFidelities"] and {field: result[field] for field in local} == local


def test_a_crosscheck_is_kept_without_being_asked(spark):
    job = ("crosscheck", TARGET, "-N", 12, "-M", 16, "--seed", 5)
    result = finished(spark, spark.submit(*job))
    local = qfid(*job)
    assert local["passed"] and {field: result[field] for field in local} == local
    assert qfid("status", spark.folder / result["runFolder"])["state"] == "finished"


def test_the_paper_resumes_after_its_driver_dies(spark, tmp_path, quick_paper):
    folder = tmp_path / "paper"
    driver = spark.submit("paper", "-o", folder, "--quick", "--gate-level", "--seed", 1)
    wait_for(lambda: len(parts(folder, "sampling")) >= 4 or driver.poll() is not None, "the first partitions")
    kill(driver)
    kept = {file: file.stat().st_mtime_ns for file in parts(folder, "sampling")}
    assert kept and qfid("status", folder)["state"] == "unfinished"
    driver = spark.submit("resume", folder, executors=LEAN_JAVA)
    wait_for(lambda: parts(folder, "simulating") or driver.poll() is not None, "the second stage")
    assert {file: file.stat().st_mtime_ns for file in kept} == kept
    assert_same(folder, quick_paper, ["values.jsonl", *finished(spark, driver)["files"]])


def test_the_jar_holds_nothing_that_spark_has(spark):
    def classes(jar):
        with zipfile.ZipFile(jar) as archive:
            return {name for name in archive.namelist() if name.endswith(".class")}

    ours = classes(JAR)
    assert any("jackson" in name for name in ours)
    shared = {name for jar in (spark.home / "jars").glob("*.jar") for name in classes(jar) & ours}
    # Annotations have no code to clash.
    assert not {name for name in shared if "/annotations/" not in name}
