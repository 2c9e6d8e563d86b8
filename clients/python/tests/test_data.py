import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import GAINS, RATE_HZ, SUBJECTS, noise

import sinew
from sinew import _upload


def test_arrays_come_back_exactly(client, dataset, signals):
    assert (dataset.subjects, dataset.sessions, set(dataset.labels)) == (SUBJECTS, ["1", "2"], set(GAINS))
    assert dataset.id in [each.id for each in client.datasets()]
    recording = dataset.recordings(subject="01", session=1)[1]
    np.testing.assert_array_equal(recording.signal(), signals[1].samples)
    np.testing.assert_array_equal(recording.signal(["ch3", "ch1"]), signals[1].samples[:, [2, 0]])
    assert sorted(dataset.segments().label) == sorted(signal.label for signal in signals)


def test_mne_gets_volts_and_labels(dataset, signals):
    raw = dataset.recordings()[1].to_mne()
    np.testing.assert_allclose(raw.get_data().T, signals[1].samples / 1000, rtol=1e-6)
    assert (raw.info["sfreq"], raw.get_channel_types()) == (RATE_HZ, ["emg"] * 3)
    assert (list(raw.annotations.description), list(raw.annotations.duration)) == (["fist, tight"], [2])


def test_a_dataframe_keeps_its_names_gaps_and_labels(client):
    frame = pd.DataFrame(noise("NA", 50), columns=["flexor", "extensor", "thumb"])
    frame.iloc[7, 1] = np.nan
    labels = pd.Series([1] * 300 + [None] * 200 + [2] * 400 + [1] * 100)
    signals = [sinew.Signal(frame, labels), sinew.Signal(frame * 2, "3", repetition=7), sinew.Signal(frame * 3)]
    first, second, third = client.upload_signals(signals, name="frames", sample_rate_hz=RATE_HZ).recordings()
    assert list(first.channels().name) == list(frame.columns)
    np.testing.assert_array_equal(first.signal(), frame)
    assert first.segments()[["label", "repetition", "start", "end", "startMs"]].values.tolist() == [
        ["1", "1", 0, 300, 0],
        ["2", "1", 500, 900, 1000],
        ["1", "2", 900, 1000, 1800],
    ]
    assert list(second.segments().repetition) == ["7"]
    assert third.segments().empty


def test_a_folder_and_its_zip_are_one_data_set(client, tmp_path, monkeypatch):
    folder = tmp_path / "lab"
    (folder / "S1").mkdir(parents=True)
    np.savetxt(folder / "S1/fist.csv", noise("NA", 60), delimiter=",")
    manifest = "name: lab\nfiles: 'S{subject}/{label}.csv'\nsampleRateHz: 500\n"
    (folder / "dataset.yaml").write_text(manifest)
    archive = shutil.make_archive(tmp_path / "lab", "zip", folder)
    (folder / "consent.txt").write_text("private")
    monkeypatch.setattr(_upload, "PIECE_BYTES", 20_000)
    with pytest.warns(UserWarning, match="left out 1 .* consent.txt"):
        uploaded = client.upload(folder)
    assert (uploaded.subjects, uploaded.labels) == (["1"], ["fist"])
    assert client.upload(archive).id == uploaded.id == client.get_dataset("lab@1").id

    (folder / "consent.txt").unlink()
    (folder / "dataset.yaml").unlink()
    with pytest.raises(sinew.SinewError, match="dataset.yaml"):
        client.upload(folder)
    given = {"name": "bare", "files": "{session}/{label}.csv", "sampleRateHz": 500}
    assert client.upload(folder, manifest=given).sessions == ["S1"]


def test_channels_of_two_rates_are_read_apart(client, tmp_path):
    fast = noise("NA", 70)[:, 0]
    slow = noise("NA", 71)[:100, 0]
    rows = [f"{value:.9g},{f'{slow[row]:.9g}' if row < 100 else ''}" for row, value in enumerate(fast)]
    (tmp_path / "a.csv").write_text("\n".join(["emg,force", "500 Hz,50 Hz", *rows]))
    (recording,) = client.upload(tmp_path, manifest={"name": "mixed", "files": "{label}.csv"}).recordings()
    np.testing.assert_array_equal(recording.signal(["emg"])[:, 0], fast)
    np.testing.assert_array_equal(recording.signal(["force"])[:, 0], slow)
    with pytest.raises(sinew.SinewError, match="50 and 500 Hz"):
        recording.signal()


@pytest.mark.parametrize(
    "signal, message",
    [
        (sinew.Signal(np.zeros((3, 100))), "samples, channels"),
        (sinew.Signal(np.zeros((100, 3)), ["a"] * 99), "100 samples"),
        (sinew.Signal(pd.DataFrame({"emg": [1, 2], "label": ["a", "b"]})), "must all be numbers"),
        (sinew.Signal(np.zeros((100, 3)), subject="a/b"), "no slash"),
        (np.zeros((100, 3)), "sinew.Signal"),
    ],
)
def test_a_bad_signal_is_named(client, signal, message):
    with pytest.raises(sinew.SinewError, match=f"signal 1: .*{message}"):
        client.upload_signals([signal], name="bad", sample_rate_hz=RATE_HZ)


def test_refusals_carry_the_servers_message(client, tmp_path):
    (tmp_path / "notes.zip").write_text("This is no zip.")
    with pytest.raises(sinew.SinewError, match="notes.zip") as failed:
        client.upload(tmp_path / "notes.zip")
    with pytest.raises(sinew.SinewError, match="no/such") as missing:
        client.get_dataset("no/such")
    with pytest.raises(sinew.SinewError) as stranger:
        sinew.Client(client.url, "wrong").datasets()
    assert [each.value.kind for each in (failed, missing, stranger)] == ["invalid", "not-found", "unauthenticated"]
