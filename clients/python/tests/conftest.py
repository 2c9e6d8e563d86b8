"""One real platform for all tests, and a small synthetic data set on it."""
import os
from pathlib import Path

import numpy as np
import pytest

import sinew

ROOT = Path(__file__).resolve().parents[3]
RATE_HZ = 500
# Names that a careless reader of CSV would turn into a number, a gap or a formula.
SUBJECTS = ["01", "2"]
GAINS = {"NA": [1, 1, 1], "fist, tight": [4, 1, 1], "-open": [1, 1.15, 1]}
EXPERIMENT = {
    "window": {"lengthMs": 200, "stepMs": 100},
    "split": {"per": "subject", "leaveOneOut": "session"},
}


def noise(label, seed, length=2 * RATE_HZ):
    return (np.random.default_rng(seed).normal(size=(length, 3)) * GAINS[label]).astype(np.float32)


@pytest.fixture(scope="session")
def client():
    if "SINEW_TEST_SERVER" in os.environ:
        yield sinew.Client(os.environ["SINEW_TEST_SERVER"], progress=False)
        return
    with sinew.local(command=["node", str(ROOT / "bin/sinew.js")], progress=False) as started:
        yield started
    with pytest.raises(sinew.SinewError, match="No answer from"):
        started.datasets()


@pytest.fixture(scope="session")
def signals():
    cases = [(subject, session, label) for subject in SUBJECTS for session in (1, 2) for label in GAINS]
    # The second subject never made one of the movements.
    cases = [case for case in cases if case[::2] != ("2", "-open")]
    return [sinew.Signal(noise(label, seed), label, *place) for seed, (*place, label) in enumerate(cases)]


@pytest.fixture(scope="session")
def dataset(client, signals):
    manifest = {"restLabel": "NA", "unit": "mV", "synthetic": True}
    return client.upload_signals(signals, name="arrays", sample_rate_hz=RATE_HZ, manifest=manifest)


@pytest.fixture(scope="session")
def run(client, dataset):
    return client.run(EXPERIMENT, dataset, preset="hudgins-lda")
