"""Work in other processes: its limits, stopping it, and the life of the processes."""

import base64
import json
import os
import subprocess
import sys
from functools import partial
from queue import Full

import psutil
import pytest
from harness import ROOT

from fishdash.scenario.errors import ScenarioError
from fishdash.ui import actions, host, memory_limits, routes, workers
from fishdash.ui.request import Request
from tests.tables import samples
from tests.ui import worker_tasks as tasks
from tests.ui.client import CLIENT
from tests.ui.processes import wait_until_ended, workers_of


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    before = workers_of(os.getpid())
    yield workers.Workers(1, 1, 600, "Too slow.", preload=[tasks.__name__])
    for process in workers_of(os.getpid()) - before:
        process.kill()
        process.wait()


def result(pool, task):
    return list(pool.run(task))[-1]


def begun(run):
    return psutil.Process(int(next(part for part in run if part)))


def test_one_process_waits_ready_at_a_lower_priority_and_is_used_again(pool):
    before = workers_of(os.getpid())
    pool.warm()
    pool.warm()
    (ready,) = workers_of(os.getpid()) - before
    own = psutil.Process().nice()
    lower = psutil.BELOW_NORMAL_PRIORITY_CLASS if psutil.WINDOWS else min(own + 5, 19)
    assert ready.nice() == lower
    assert [result(pool, tasks.identify)["pid"] for _ in range(2)] == [ready.pid] * 2


def test_on_windows_a_task_has_turns_at_the_normal_priority(monkeypatch):
    given = []
    monkeypatch.setattr(psutil, "NORMAL_PRIORITY_CLASS", "normal", raising=False)
    monkeypatch.setattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", "lower", raising=False)
    monkeypatch.setattr(psutil.Process, "nice", lambda process, value: given.append(value))
    for look in range(20):
        workers._take_turns(os.getpid(), 0.025 + 0.05 * look)
    assert given == (["normal"] * 4 + ["lower"] * 6) * 2


def test_without_preloading_no_process_is_kept(pool):
    plain, before = workers.Workers(1, 0, 600, ""), workers_of(os.getpid())
    plain.warm()
    assert result(plain, tasks.identify)
    assert workers_of(os.getpid()) == before


def test_closing_stops_work_that_never_reports_and_replaces_its_process(pool):
    before = workers_of(os.getpid())
    process = begun(run := pool.run(tasks.spin))
    assert next(run) == process.pid
    run.close()
    assert not process.is_running()
    (fresh,) = workers_of(os.getpid()) - before
    assert result(pool, tasks.identify)["pid"] == fresh.pid


def test_a_process_that_died_while_idle_is_replaced(pool):
    process = psutil.Process(result(pool, tasks.identify)["pid"])
    process.kill()
    process.wait()
    assert result(pool, tasks.identify)["pid"] != process.pid


def test_the_limit_on_time(pool):
    pool.seconds = 0.5
    with pytest.raises(ScenarioError, match="Too slow"):
        result(pool, tasks.spin)


def test_the_limit_on_memory(pool, monkeypatch):
    monkeypatch.setattr(memory_limits, "MOST_GB", 0.4)
    with pytest.raises(ScenarioError, match=r"over 0\.4 GB of memory"):
        result(pool, tasks.hoard)
    assert result(pool, tasks.identify)


def leave_free(monkeypatch, megabytes):
    """Make the host so small that it has this much left, and only our workers use any."""

    def held():
        return sum(memory_limits.held_by(each.pid) for each in workers_of(os.getpid()))

    total = held() + megabytes * host.MB
    monkeypatch.setattr(host, "free_memory", lambda: total - held())
    monkeypatch.setattr(host, "memory", lambda: 512 * host.MB)


def test_the_task_that_fills_the_host_is_stopped_and_no_other(pool, monkeypatch):
    other = workers.Workers(1, 0, 600, "")
    begun(innocent := other.run(tasks.idle))
    result(pool, tasks.identify)
    leave_free(monkeypatch, 80)
    assert memory_limits.has_room_for_a_job() is False
    with pytest.raises(ScenarioError, match="too little memory left for that, of its 512 MB"):
        for _ in zip(pool.run(tasks.creep), innocent, strict=False):
            pass
    assert next(innocent)
    innocent.close()


@pytest.mark.skipif(not psutil.LINUX, reason="only there is the limit a hard one")
def test_one_large_array_is_refused_before_it_is_filled(pool, monkeypatch):
    monkeypatch.setattr(host, "free_memory", lambda: 100 * host.MB)
    with pytest.raises(ScenarioError, match="too little memory"):
        result(pool, tasks.hoard)
    assert result(pool, tasks.identify)


def test_a_job_displaces_the_ready_process_which_then_waits_for_room(pool, monkeypatch):
    ready = psutil.Process(result(pool, tasks.identify)["pid"])
    monkeypatch.setattr(host, "free_memory", lambda: (0 if ready.is_running() else 100) * host.MB)
    assert result(workers.Workers(1, 0, 600, "", displaces=pool), tasks.identify)
    before = workers_of(os.getpid())
    pool.warm()
    assert ready not in before
    assert workers_of(os.getpid()) == before


def test_a_process_that_a_task_left_large_is_replaced(pool):
    assert result(pool, tasks.swell)["pid"] != result(pool, tasks.identify)["pid"]


def test_a_body_is_read_only_if_there_is_room_for_it(monkeypatch):
    monkeypatch.setattr(host, "free_memory", lambda: 50 * host.MB)

    def post(megabytes):
        return CLIENT.post("/_fishdash/live", data=bytes(megabytes * host.MB))

    assert "too little memory" in post(4).get_json()["failure"]
    with memory_limits.receiving(2 * host.MB):
        assert post(2).status_code == 503
    assert "holds no scenario" in post(2).text


def test_an_upload_that_runs_out_of_memory_is_not_called_a_fault(monkeypatch):
    def run_out(*args):
        raise MemoryError

    monkeypatch.setattr(actions, "perform", run_out)
    assert "too little memory" in json.loads(upload("classes.csv", b"")()[0])["failure"]


def test_a_crash_gets_a_message(pool):
    with pytest.raises(ScenarioError, match="could not finish"):
        result(pool, tasks.crash)
    assert result(pool, tasks.identify)


def test_a_task_waits_for_its_turn_if_there_is_room(pool):
    begun(first := pool.run(tasks.spin))
    second = pool.run(tasks.identify)
    assert [next(second), next(second)] == [0, 0]
    with pytest.raises(Full):
        next(pool.run(tasks.identify))
    first.close()
    assert list(second)[-1]["pid"]


def test_nothing_is_imported_from_the_current_folder(monkeypatch, tmp_path):
    for name in ("dash", "numpy", "pickle", "fishdash"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    fresh = workers.Workers(1, 0, 600, "")
    assert json.loads(result(fresh, upload("classes.csv", b""))[0].splitlines()[0])["notice"]


def upload(name, content):
    table = {"name": name, "content": base64.b64encode(content).decode()}
    scenario = samples.scenario_for("classes").to_dict()
    body = json.dumps({"page": "", "scenario": scenario, "action": {"tables": [table]}})
    return partial(routes._reply, "live", Request(body.encode(), "fishdash.pages:PAGES"))


def test_the_ready_process_has_imported_what_uploads_need(pool):
    ready = workers.Workers(1, 0, 600, "", preload=routes.HEAVY._preload)
    text = samples.TABLES["classes"]
    for content in (text.encode(), samples.xlsx(text), samples.xls(text)):
        imported = result(ready, partial(tasks.newly_imported, upload("table", content)))
        assert imported <= sys.stdlib_module_names


def test_a_busy_worker_ends_quietly_when_its_server_is_killed():
    program = """
from fishdash.ui.workers import Workers
from tests.ui.worker_tasks import idle
for part in Workers(1, 0, 600, "").run(idle):
    if part:
        print(int(part), flush=True)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, "-c", program], env=env, **pipes) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        server.kill()
        wait_until_ended([worker])
        assert server.stderr.read() == b""


def test_importing_the_application_starts_no_process():
    program = "import app, psutil; assert not psutil.Process().children()"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
