import fcntl
import gc
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import harness
import pytest
from harness import BRIEF_JAVA, java_with, qfid
from quick_parsing import speed_up_loaded_parsers
from resident import Resident

# The libraries hold millions of objects, which Python would otherwise search for garbage again and again.
gc.set_threshold(100_000)


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """An idle worker takes tests from the end of the other's queue, and would start a second cluster for Spark's."""
    items.sort(key=lambda item: item.path.name != "test_spark.py")


def pytest_collection_finish() -> None:
    gc.freeze()
    speed_up_loaded_parsers()


@pytest.fixture(scope="session", autouse=True)
def resident_java(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    java = java_with(["cli/Resident.java"], tmp_path_factory.mktemp("resident"))
    command = [*java, f"@{harness.ROOT}/src/test/java.options", "dev.qfid.cli.Resident"]
    with closing(Resident(command)) as harness.resident:
        yield


@pytest.fixture
def brief_java(monkeypatch: pytest.MonkeyPatch) -> None:
    """For tests that start many small runs by the launcher."""
    monkeypatch.setenv("QFID_JAVA_OPTS", BRIEF_JAVA)


@pytest.fixture(scope="session")
def quick_paper(tmp_path_factory: pytest.TempPathFactory, worker_id: str) -> Path:
    """Drawn once for all of pytest's workers, by a Java that has no display and no fonts."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "quick-paper"
    with folder.with_suffix(".lock").open("w") as lock, pytest.MonkeyPatch.context() as patch:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            patch.setenv("QFID_JAVA_OPTS", "--limit-modules java.base,java.logging,jdk.incubator.vector")
            qfid("paper", "-o", folder, "--quick", "--gate-level", "--seed", 1)
    return folder
