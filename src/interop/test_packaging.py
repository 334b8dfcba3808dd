"""The three ways to get qfid: the archive, a clone, and a dependency. `mvn package` comes first."""

import json
import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest
from harness import ROOT

JOB = ("estimate", "circuits/random4.qasm", "--noise", "twirl:0.4", "-N", "100", "--seed", "1", "--json")
MAVEN = ("mvn", "-B", "-q")


def run(*command, cwd, **environment):
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_runs_as_here(home, *flags, **environment):
    there = json.loads(run("./qfid", *JOB, *flags, cwd=home, **environment))
    here = json.loads(run("./qfid", *JOB, *flags, cwd=ROOT))
    assert there["interval"] == pytest.approx(here["interval"]) and there["cost"] == here["cost"]


def built(ending):
    found = list((ROOT / "target").glob(f"qfid-*.{ending}"))
    assert len(found) == 1, "run mvn package first"
    return found[0]


def test_the_archive_runs_where_it_is_unpacked(tmp_path):
    place = tmp_path / "mes données"
    with zipfile.ZipFile(built("zip")) as archive:
        for entry in archive.infolist():
            Path(archive.extract(entry, place)).chmod(entry.external_attr >> 16)
    [home] = place.iterdir()
    assert_runs_as_here(home, "--device", "backends/iqm_garnet.json", "--method", "grover")
    assert "ibm_kingston" in run("java", "-jar", home / "lib/qfid.jar", "devices", cwd=tmp_path)
    assert (home / "qfid.cmd").read_bytes().startswith(b"@echo off\r\n")
    complete = "source completion.bash; COMP_WORDS=(qfid estimate --mit) COMP_CWORD=2 COMP_LINE='qfid estimate --mit'"
    assert run("bash", "-c", complete + "; _complete_qfid; echo $COMPREPLY", cwd=home).split() == ["--mitigate"]


def test_a_clone_builds_and_runs_on_jdk_25(tmp_path):
    home = run("src/interop/jdk25", cwd=ROOT).strip()
    jdk = {"JAVA_HOME": home}
    assert "Java version: 25" in run("mvn", "-B", "--version", cwd=ROOT, **jdk)
    run("git", "clone", "--quiet", ROOT.as_uri(), "clone", cwd=tmp_path)
    assert_runs_as_here(tmp_path / "clone", **jdk)
    # The classes that lean on the JDK most: vectors, files and reflection.
    tests = "-Dtest=KernelTest,SimulatorTest,MainTest,ReportTest"
    launchers_classes = ("-Dqfid.build=target/launcher", "-Dmaven.main.skip")
    run(*MAVEN, "-Dquick", *launchers_classes, tests, "test", cwd=tmp_path / "clone", **jdk)
    assert len(list((tmp_path / "clone").glob("target/launcher/surefire-reports/*.xml"))) == 4


def test_another_project_depends_on_the_library():
    run(*MAVEN, "install:install-file", f"-Dfile={built('jar')}", "-DpomFile=pom.xml", cwd=ROOT)
    output = run("mvn", "-B", "-X", "-f", "examples/maven", cwd=ROOT)
    low, high = map(float, re.search(r"interval (\S+) to ([\d.]+)", output).groups())
    assert low < float(re.search(r"True fidelity ([\d.]+)", output)[1]) < high < low + 0.3
    assert "jackson-core" in output and "apache.spark" not in output and "scala-library" not in output
