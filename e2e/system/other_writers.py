"""Writes one synthetic recording with programs other than Sinew, and prints what each file holds."""
import json
import sys
from pathlib import Path

import h5py
import mne
import numpy as np
import pandas as pd
from scipy.io import loadmat, savemat

folder = Path(sys.argv[1])
RATE, NAMES = 500, ["FCR", "ECR", "FDS"]
emg = np.random.default_rng(1).normal(0, 50, (600, 3))
time = np.arange(len(emg)) / RATE
trials = emg.reshape(4, 150, 3)
frame = pd.DataFrame({"time": time, **dict(zip(NAMES, emg.T)), "label": np.repeat(["rest", "fist"], 300)})
held = {}


def path(file_name, samples=emg, rate=RATE, **facts):
    """Notes what the file of this name is about to hold."""
    held[file_name] = [
        {
            "samples": len(values),
            "sampleRateHz": rate,
            "figures": [values.min(), values.max(), np.sqrt(np.mean(values**2))],
            **{key: value[c] for key, value in facts.items()},
        }
        for c, values in enumerate(np.asarray(samples, float).T)
    ]
    return folder / file_name


def cells(items):
    array = np.empty(len(items), object)
    array[:] = list(items)
    return array


named, in_microvolts = {"name": NAMES}, {"unit": ["µV"] * 3}

savemat(path("v4.mat", **named), {"emg": emg, "fs": RATE, "channels": NAMES}, format="4")
savemat(path("v4-int16.mat", emg.astype("i2")), {"emg": emg.astype("i2").T, "fs": RATE}, format="4")
savemat(path("cells.mat"), {"data": cells(trials), "fs": RATE}, do_compression=True)
savemat(path("third-dimension.mat"), {"data": trials.transpose(1, 2, 0), "fs": RATE})
savemat(path("structs.mat"), {"trial": [{"emg": trial, "label": "fist", "fs": RATE} for trial in trials]})
savemat(path("vectors.mat", **named), {"t": time, **dict(zip(NAMES, emg.T))})
assert np.array_equal(loadmat(folder / "v4.mat")["emg"], emg)

np.savez(path("plain.npz", **named), emg=np.asfortranarray(emg), fs=RATE, channel_names=NAMES, more=cells([{}]))
np.savez_compressed(path("trials.npz"), X=trials.transpose(0, 2, 1), y=list("abab"), sampling_rate=float(RATE))
np.save(path("trials.npy", rate=None), trials)
np.save(path("records.npy", **named), frame.to_records(index=False, column_dtypes={"label": "U4"}))
np.savetxt(path("rows.txt", rate=None), emg.T)

with h5py.File(path("attributes.h5", **named, **in_microvolts), "w") as file:
    data = file.create_dataset("session/emg", data=emg.astype(">f4"), chunks=(64, 3), compression="gzip", shuffle=True)
    data.attrs.update(fs=RATE, units="uV", channels=NAMES)
with h5py.File(path("groups.h5"), "w", libver="latest", userblock_size=512) as file:
    file.attrs["sampling_rate"] = RATE
    for number, trial in zip([1, 2, 10, 11], trials):
        file.create_dataset(f"trial_{number}/emg", data=trial.T).parent.attrs["gesture"] = "fist"
with h5py.File(path("compound.h5"), "w") as file:
    records = np.zeros(len(emg), [("time", "f8"), ("angles", "f4", 5), ("emg", "f4", 3)])
    records["time"], records["emg"] = 1.7e9 + time, emg
    file["timeseries"] = records
with h5py.File(path("opensignals.h5", np.abs(emg).astype("u2"), **named), "w") as file:
    file.create_group("00:07:80:3B:46:61").attrs["sampling rate"] = RATE
    for c, name in enumerate(NAMES):
        codes = np.abs(emg[:, [c]]).astype("u2")
        file.create_dataset(f"00:07:80:3B:46:61/raw/channel_{c + 1}", data=codes).attrs["label"] = name
frame.drop(columns="label").to_hdf(path("pandas.h5", **named), "frame")
frame.set_index("time").to_hdf(path("pandas-table.h5", **named), "frame", format="table", complevel=5)

for orient in ["columns", "records", "index"]:
    frame.to_json(path(f"{orient}.json", **named), orient=orient)
frame.drop(columns="label").to_json(path("split.json", **named), orient="split")
frame.to_json(path("lines.jsonl", **named), orient="records", lines=True)

(folder / "vision.eeg").write_bytes(np.round(emg).astype("<i2").tobytes())
(folder / "vision.vmrk").write_text("Brain Vision Data Exchange Marker File, Version 1.0\n[Common Infos]\n[Marker Infos]\n")
(folder / "vision.vhdr").write_text(
    "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\nDataFile=vision.eeg\n"
    "MarkerFile=vision.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=3\nSamplingInterval=2000\n"
    "[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=FCR,,0.1,µV\nCh2=ECR,,0.5,µV\nCh3=FDS,,,µV\n",
    "utf-8",
)
raw = mne.io.read_raw_brainvision(folder / "vision.vhdr", verbose="error")
path("vision.vhdr", raw.get_data().T * 1e6, raw.info["sfreq"], name=raw.ch_names, **in_microvolts)

# A data set of one file, whose eight trials are weak and strong in turn.
(folder / "trials").mkdir()
noise = np.random.default_rng(2).normal(size=(8, 2 * RATE, 3))
gestures = cells(["rest", "fist"] * 4)
savemat(folder / "trials/S1.mat", {"emg": cells(noise * np.tile([5, 50], 4)[:, None, None]), "gesture": gestures, "fs": RATE})
(folder / "trials/dataset.yaml").write_text("name: trials\nfiles: S{subject}.mat\nsynthetic: true\n")
(folder / "experiment.yaml").write_text(
    "preset: hudgins-lda\nwindow: {lengthMs: 200, stepMs: 200}\nsplit: {per: subject, leaveOneOut: repetition}\n"
)

print(json.dumps(held))
