import io
import multiprocessing
import signal
import threading
import time
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import ROOT, run_python
from scipy import stats

from modesig import kolmogorov_signatures
from modesig.simulation import estimate, simulate


def trial(rng):
    return kolmogorov_signatures(rng.normal(size=200), top=2)


def test_numbers_depend_on_the_seed_alone():
    expected = simulate(trial, 1010, seed=3, workers=1)
    assert len(np.unique(expected[:, 0])) == 1010
    for workers in (2, 7, 40, None):
        np.testing.assert_array_equal(simulate(trial, 1010, seed=3, workers=workers), expected)
    np.testing.assert_array_equal(simulate(trial, 33, seed=3), expected[:33])
    assert not np.isin(simulate(trial, 1010, seed=4), expected).any()


@pytest.mark.parametrize("runs", [7, 50])
def test_each_twenty_runs_share_one_of_numpys_streams(runs):
    expected = np.concatenate([np.random.default_rng([k, 3]).random(20) for k in range(3)])
    np.testing.assert_array_equal(simulate(lambda rng: rng.random(), runs, seed=3), expected[:runs])


def test_on_processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        found = simulate(trial, 90, seed=3, executor=pool)
    np.testing.assert_array_equal(found, simulate(trial, 90, seed=3))


def test_on_a_local_dask_cluster():
    from distributed import Client, LocalCluster

    def closure(rng):
        return kolmogorov_signatures(rng.normal(size=200), top=2)

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        found = simulate(closure, 90, seed=3, executor=client.get_executor())
    np.testing.assert_array_equal(found, simulate(trial, 90, seed=3))


class Interrupting:
    """A trial of a millisecond that presses Ctrl-C on its `at`-th call, and counts the calls."""

    def __init__(self, at):
        self.at, self.calls, self.lock = at, 0, threading.Lock()

    def __call__(self, rng):
        with self.lock:
            self.calls += 1
            if self.calls == self.at:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(1e-3)
        return 0


def on_main_thread(check):
    """Signals reach only the main thread, which a parallel pytest does not give to tests."""
    run_python("-c", f"import test_simulation as t; t.{check.__name__}()", cwd=ROOT / "tests")


def interrupt_threads():
    trial = Interrupting(at=500)
    with pytest.raises(KeyboardInterrupt):
        simulate(trial, 10**9, seed=0)
    assert trial.calls < 1500 and threading.active_count() == 1


def interrupt_an_executor():
    trial = Interrupting(at=500)
    with pytest.raises(KeyboardInterrupt), ThreadPoolExecutor(2) as pool:
        simulate(trial, 10**9, seed=0, executor=pool)
    assert trial.calls < 1500


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("check", [interrupt_threads, interrupt_an_executor])
def test_ctrl_c_stops_the_work_however_many_runs_remain(check):
    on_main_thread(check)


def test_progress_bar(capsys, monkeypatch):
    simulate(trial, 50, seed=0, progress=False)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("modesig.simulation._QUIET_SECONDS", -1)
    simulate(trial, 50, seed=0)
    assert capsys.readouterr().err.endswith("#] 50/50 runs\n")


class Rehearsal(Executor):
    """A pool that works at once, on a clock that only trials advance, and notes each batch."""

    def __init__(self, monkeypatch, seconds):
        self.seconds, self.now, self.threads = seconds, 100.0, None
        self.sizes, self.waiting, self.under_way = [], 0, []
        clocks = dict.fromkeys(["monotonic", "perf_counter", "thread_time"], lambda: self.now)
        monkeypatch.setattr("modesig.simulation.time", SimpleNamespace(**clocks))
        monkeypatch.setattr("modesig.simulation.ThreadPoolExecutor", self.with_threads)

    def with_threads(self, threads):
        self.threads = threads
        return self

    def trial(self, rng):
        self.now += self.seconds
        return 0

    def submit(self, function, *arguments):
        def result():
            self.waiting -= 1
            return outcome

        outcome = function(*arguments)
        self.waiting += 1
        self.sizes.append(len(outcome[0]))
        self.under_way.append(self.waiting)
        return SimpleNamespace(result=result)


@pytest.mark.parametrize(("seconds", "size", "later"), [(240e-6, 220, 1), (260e-6, 200, 6)])
def test_batches_last_50_ms_and_brief_trials_get_one_thread(seconds, size, later, monkeypatch):
    pool = Rehearsal(monkeypatch, seconds)
    simulate(pool.trial, 6 * 20 + 3 * size, seed=0, workers=3)
    assert pool.sizes == [20] * 6 + [size] * 3
    assert pool.under_way == [1, 2, 3, 4, 5, 6] + [later] * 3


@pytest.mark.parametrize(
    ("system", "threads"),
    [
        (SimpleNamespace(sched_getaffinity={0: {2, 3, 5}}.get), 3),
        (SimpleNamespace(cpu_count=lambda: 4), 4),
        (SimpleNamespace(cpu_count=lambda: None), 1),
    ],
)
def test_one_thread_for_each_core_that_we_may_use(system, threads, monkeypatch):
    pool = Rehearsal(monkeypatch, 1)
    monkeypatch.setattr("modesig.simulation.os", system)
    simulate(pool.trial, 1, seed=0)
    assert pool.threads == threads


@pytest.mark.parametrize(
    ("runs", "progress", "drawn"), [(24, None, False), (25, None, True), (25, False, False)]
)
def test_the_bar_waits_for_three_seconds(runs, progress, drawn, monkeypatch, capsys):
    simulate(Rehearsal(monkeypatch, 1 / 8).trial, runs, seed=0, progress=progress)
    assert bool(capsys.readouterr().err) == drawn


def test_the_bar_fills_in_proportion_and_is_flushed(monkeypatch):
    pool, screen = Rehearsal(monkeypatch, 1), io.TextIOWrapper(io.BytesIO(), newline="")
    monkeypatch.setattr("sys.stderr", screen)
    simulate(pool.trial, 40, seed=0, executor=pool, progress=True)
    half, full = "#" * 15 + " " * 15, "#" * 30
    assert screen.buffer.getvalue().decode() == f"\r[{half}] 20/40 runs\r[{full}] 40/40 runs\n"


def test_the_standard_error_equals_scipys():
    outcomes = [[1, 5], [2, 3], [6, 4]]
    np.testing.assert_allclose(estimate(outcomes), [[3, 4], stats.sem(outcomes)])
    assert estimate([0, 2]) == (1, 1)


def test_estimate_of_a_known_rate():
    mean, error = estimate(simulate(lambda rng: rng.random() < 0.2, 10_000, seed=0))
    assert error == pytest.approx(0.004, rel=0.05) and abs(mean - 0.2) < 4 * error


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate(trial, 0, seed=0), "runs must be at least 1"),
        (lambda: simulate(trial, 5, seed=None), "seed must be an integer"),
        (lambda: simulate(trial, 5, seed=0, workers=1, executor=object()), "not both"),
        (lambda: simulate(lambda rng: np.zeros(rng.integers(2)), 9, seed=0), "different shapes"),
        (lambda: estimate([1]), "at least 2 runs"),
        (lambda: estimate([1, np.nan]), "Run 1"),
    ],
)
def test_bad_parameters(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_shape_that_changes_between_batches_is_named():
    assert simulate(lambda rng: np.zeros(2), 40, seed=0, workers=1).shape == (40, 2)
    sizes = iter([1] * 20 + [2] * 20)
    with pytest.raises(ValueError, match="different shapes"):
        simulate(lambda rng: np.zeros(next(sizes)), 40, seed=0, workers=1)


def test_an_estimate_of_arrays_takes_a_format():
    found = estimate([[0, 1], [2, 5]])
    assert f"{found:.2f}" == "[1.00 3.00] ± [1.00 2.00]"
    assert f"{found}" == "[1. 3.] ± [1. 2.]"
