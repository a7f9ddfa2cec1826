"""The memory and cores that a container really has, and the number of workers that follows."""

import math
import sys

import psutil
import pytest

from fishdash import server
from fishdash.cli import main
from fishdash.ui import host
from fishdash.ui.host import MB

UNLIMITED = 9223372036854771712


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Stand in for the files in which Linux describes a process's cgroups."""

    def describe(groups, mounts, files):
        lines = [f"1 0 0:1 {top} {tmp_path / at} rw - {kind}" for top, at, kind in mounts]
        for name, text in (files | {"cgroup": groups, "mountinfo": "\n".join(lines)}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.delenv("FISHDASH_MEMORY_MB", raising=False)
    monkeypatch.setattr(host, "_OWN_PROCESS", tmp_path)
    host._cgroups.cache_clear()
    yield describe
    host._cgroups.cache_clear()


def test_version_2_with_the_limits_on_a_parent(container):
    stat = f"active_file {50 * MB}\ninactive_file {100 * MB}\nfile_mapped {30 * MB}"
    files = {
        "fs/pod/memory.max": 512 * MB,
        "fs/pod/memory.current": 500 * MB,
        "fs/pod/memory.stat": stat,
        "fs/pod/cpu.max": "10000 100000",
        "fs/pod/app/memory.max": "max",
        "fs/pod/app/cpu.max": "max 100000",
    }
    container("0::/pod/app", [("/", "fs", "cgroup2 cgroup2 rw")], files)
    assert (host.memory(), host.free_memory(), host.cores()) == (512 * MB, 132 * MB, 0.1)


def test_version_1_in_docker_with_a_parent_that_cannot_be_seen(container):
    stat = f"hierarchical_memory_limit {512 * MB}\ninactive_file 0\ntotal_inactive_file {20 * MB}"
    files = {
        "memory/memory.limit_in_bytes": UNLIMITED,
        "memory/memory.usage_in_bytes": 400 * MB,
        "memory/memory.stat": stat,
        "cpu/cpu.cfs_quota_us": 50_000,
        "cpu/cpu.cfs_period_us": 100_000,
    }
    mounts = [
        ("/docker/abc", "memory", "cgroup cgroup rw,memory"),
        ("/docker/abc", "cpu", "cgroup cgroup rw,cpu,cpuacct"),
    ]
    container("4:memory:/docker/abc\n3:cpuset:/\n2:cpu,cpuacct:/docker/abc", mounts, files)
    assert (host.memory(), host.free_memory(), host.cores()) == (512 * MB, 132 * MB, 0.5)


def test_with_no_limits_it_is_the_machine_and_the_cores_allowed(container, monkeypatch):
    files = {"fs/memory.limit_in_bytes": UNLIMITED, "fs/cpu.cfs_quota_us": -1}
    container("1:cpu,memory:/", [("/", "fs", "cgroup cgroup rw,cpu,memory")], files)
    monkeypatch.setattr(psutil.Process, "cpu_affinity", lambda process: [0, 2, 5], raising=False)
    assert (host.memory(), host.cores()) == (psutil.virtual_memory().total, 3)


def test_the_operator_can_state_the_memory(container, monkeypatch):
    monkeypatch.setenv("FISHDASH_MEMORY_MB", "512")
    assert host.memory() == 512 * MB
    assert -math.inf < host.free_memory() < 500 * MB


@pytest.mark.skipif(sys.platform == "win32", reason="it always has one worker")
@pytest.mark.parametrize(
    ("asked", "megabytes", "cores", "address", "workers"),
    [
        ("", 512, 64, "0.0.0.0", 1),
        ("", 300, 0.1, "0.0.0.0", 1),
        ("", 1024, 8, "0.0.0.0", 2),
        ("", 8192, 1.5, "0.0.0.0", 1),
        ("", 8192, 3, "::", 3),
        ("", 65536, 64, "0.0.0.0", 4),
        ("", 65536, 64, "127.0.0.1", 2),
        (" 6 ", 512, 1, "127.0.0.1", 6),
    ],
)
def test_the_number_of_workers(asked, megabytes, cores, address, workers, monkeypatch):
    monkeypatch.setenv("WEB_CONCURRENCY", asked)
    monkeypatch.setattr(server, "memory", lambda: megabytes * MB)
    monkeypatch.setattr(server, "cores", lambda: cores)
    assert server.worker_count(address) == workers


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("WEB_CONCURRENCY", value) for value in ("0", "-1", "two", "1.5")),
        *(("FISHDASH_MEMORY_MB", value) for value in ("512MB", "2")),
    ],
)
def test_a_bad_setting_is_named(name, value, monkeypatch, capsys):
    monkeypatch.setenv(name, value)
    monkeypatch.setattr(server, "_free_address", lambda address, port: address)
    assert main(["--no-browser"]) == 2
    assert f"variable {name} is '{value}', but must be" in capsys.readouterr().err
