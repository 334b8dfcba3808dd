import fcntl
from pathlib import Path

import pytest
from harness import qfid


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
