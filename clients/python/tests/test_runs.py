import os
import subprocess

import numpy as np
import pandas as pd
import pytest
from conftest import EXPERIMENT, GAINS, RATE_HZ, ROOT, SUBJECTS, noise

import sinew
from sinew._files import read_experiment


def test_predictions_give_the_runs_scores(run):
    table = run.predictions()
    shares = (table.label == table.predicted).groupby(table.subject).mean()
    assert 0.6 < run.accuracy < 1
    assert shares.mean() == pytest.approx(run.accuracy, abs=1e-12)
    scores = run.scores()
    assert list(scores.subject) == SUBJECTS
    assert list(scores.accuracy) == pytest.approx(list(shares))
    # 2 s hold 19 windows of 200 ms, 100 ms apart.
    assert list(scores.testWindows) == [6 * 19, 4 * 19]
    assert list(table.startMs[:19]) == list(range(0, 1900, 100))


def test_predictions_hold_every_probability(run, dataset):
    table = run.predictions()
    probabilities = table[[f"p_{label}" for label in GAINS]]
    np.testing.assert_allclose(probabilities.sum(axis=1), 1, atol=1e-5)
    assert list(probabilities.idxmax(axis=1)) == list("p_" + table.predicted)
    assert set(table[table.subject == "2"]["p_-open"]) == {0}
    assert set(table.recording) == {recording.path for recording in dataset.recordings()}


def test_the_command_exports_the_same_table(client, run, tmp_path):
    command = ["node", ROOT / "bin/sinew.js", "export", "predictions", run.id, tmp_path / "table.csv"]
    subprocess.run([*command, "--server", client.url], env={**os.environ, "SINEW_TOKEN": client.token}, check=True)
    written = pd.read_csv(tmp_path / "table.csv")
    np.testing.assert_allclose(written.p_NA, run.predictions().p_NA, rtol=1e-6, atol=1e-37)


def test_a_file_runs_with_a_progress_bar(client, run, tmp_path, capsys, monkeypatch):
    path = tmp_path / "experiment.yaml"
    path.write_text("window: {lengthMs: 2e2, stepMs: 100}\nsplit: {per: subject, leaveOneOut: session}\n", "utf-16")
    monkeypatch.setenv("SINEW_SERVER", client.url + "/")
    monkeypatch.setenv("SINEW_TOKEN", client.token)
    assert sinew.Client().run(path, "arrays", preset="hudgins-lda", name="again").accuracy == run.accuracy
    assert "done" in capsys.readouterr().err


def test_a_sweep_gives_every_run(client, dataset):
    spec = {**EXPERIMENT, "sweep": {"window.lengthMs": np.array([100, 400])}}
    runs = client.sweep(spec, dataset, preset="hudgins-lda", name="swept")
    assert [run.spec["window"]["lengthMs"] for run in runs] == [100, 400]
    with pytest.raises(sinew.SinewError, match="client.sweep"):
        client.run(spec, dataset)


def test_a_regression_gives_both_values(client):
    force = 2 + np.sin(np.arange(4 * RATE_HZ) / 100)
    frames = [pd.DataFrame(noise("NA", seed, len(force)) * force[:, None], columns=list("abc")) for seed in (80, 81)]
    signals = [sinew.Signal(frame.assign(force=force), "grip", session=at) for at, frame in enumerate(frames, 1)]
    dataset = client.upload_signals(signals, name="force", sample_rate_hz=RATE_HZ, manifest={"targets": ["force"]})
    run = client.run({**EXPERIMENT, "task": "regression"}, dataset, preset="linear-regression")
    table = run.predictions()
    np.testing.assert_allclose(table.actual_force, force[(table.endMs * RATE_HZ / 1000).astype(int) - 1], rtol=1e-6)
    r2 = 1 - ((table.actual_force - table.predicted_force) ** 2).mean() / table.actual_force.var(ddof=0)
    assert r2 == pytest.approx(run.metrics["r2"], abs=1e-4)
    with pytest.raises(sinew.SinewError, match="r2"):
        run.accuracy


def test_a_misspelt_key_is_refused(client, dataset):
    with pytest.raises(sinew.SinewError, match="windw"):
        client.run({**EXPERIMENT, "windw": {}}, dataset)


def test_yaml_is_read_as_the_command_reads_it(tmp_path):
    path = tmp_path / "experiment.yaml"
    path.write_text("a: [01, 010, 10, no, on, 1e-3, 0.5, 2024-01-02, true, null]\n1.0: &b {x: 1}\nc: {<<: *b, y: 2}\n")
    assert read_experiment(path) == {
        "a": ["01", "010", 10, "no", "on", 0.001, 0.5, "2024-01-02", True, None],
        "1.0": {"x": 1},
        "c": {"x": 1, "y": 2},
    }
    path.write_text("a: 1\na: 2\n")
    with pytest.raises(sinew.SinewError, match="line 2.*twice"):
        read_experiment(path)
