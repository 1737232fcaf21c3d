"""The one Java process outlives whatever happens to a call, and never outlives Python."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import sojourn
from sojourn import _engine

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these read /proc")


def energy(seed):
    return sojourn.sample("sk", size=8, sampler="gibbs", steps=2000, seed=seed, draws=False).energy


def java():
    energy(1)
    return _engine._KEEPER.process._java.pid


def megabytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def test_threads_and_children_get_what_a_lone_call_gets():
    alone = [energy(seed) for seed in range(4)]
    pid = java()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(energy, range(4))) == alone
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(2) as pool:
            calls = [
                pool.apply_async(sojourn.sample, ("sk",), OPTIONS | {"seed": s}) for s in (0, 1)
            ]
            assert [call.get(60).energy for call in calls] == alone[:2]
    assert java() == pid


OPTIONS = {"size": 8, "sampler": "gibbs", "steps": 2000, "draws": False}


def test_ctrl_c_stops_the_call_and_keeps_the_process(capsys):
    pid = java()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(4, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        sojourn.sample("sk", seconds=600)
    signal.signal(signal.SIGINT, previous)
    assert "sojourn: sampling" in capsys.readouterr().err
    assert java() == pid


def test_a_crash_or_a_full_heap_fails_one_call(monkeypatch):
    before = energy(3)
    threading.Timer(0.5, os.kill, (java(), signal.SIGKILL)).start()
    with pytest.raises(RuntimeError, match="process ended"):
        sojourn.sample("sk", seconds=600)
    assert energy(3) == before
    monkeypatch.setenv("SOJOURN_OPTS", "-Xmx64m")
    with pytest.raises(RuntimeError, match="out of memory"):
        sojourn.sample("sk", size=4000)
    assert energy(3) == before


def test_a_call_works_after_the_scratch_folder_was_cleaned_away():
    before = energy(3)
    shutil.rmtree(_engine._KEEPER.process.scratch)
    assert energy(3) == before


def test_options_for_java_keep_their_backslashes(monkeypatch):
    monkeypatch.setenv("SOJOURN_OPTS", r'-Da=C:\Temp\new "-Db=D:\My Files"')
    words = Path(f"/proc/{java()}/cmdline").read_text().split("\0")
    assert {r"-Da=C:\Temp\new", r"-Db=D:\My Files"} <= set(words)


def test_memory_comes_back_after_a_large_model():
    pid = java()
    before = megabytes(pid)
    sojourn.sample("sk", size=4000, sampler="gibbs", steps=2, draws=False, _warn=False)
    assert eventually(lambda: megabytes(pid) < before + 200)


def test_java_ends_and_cleans_up_when_python_is_killed(tmp_path):
    script = (
        "import sojourn; sojourn.sample('sk', size=3);"
        "print(sojourn._engine._KEEPER.process._java.pid, flush=True);"
        "sojourn.sample('sk', seconds=600)"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, stdout=-1) as python:
        command = Path(f"/proc/{int(python.stdout.readline())}/cmdline")
        assert list(tmp_path.iterdir())
        python.kill()
    assert eventually(lambda: not command.exists() or not command.read_bytes())
    assert not list(tmp_path.iterdir())
