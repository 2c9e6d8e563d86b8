"""A plain script from a zip of text files to the accuracy of Hudgins features and LDA, as a lab would write it."""
import json
import re
import sys
import zipfile
from collections import defaultdict

import numpy as np
from scipy import signal

path, protocol = sys.argv[1], json.loads(sys.argv[2])
rate = protocol["rateHz"]
length, step = (round(protocol[key] * rate / 1000) for key in ("lengthMs", "stepMs"))
sos = protocol.get("highpassHz") and signal.butter(4, protocol["highpassHz"], "highpass", fs=rate, output="sos")


def features(x):
    if sos is not None:
        x = signal.sosfilt(sos, x, axis=0, zi=signal.sosfilt_zi(sos)[..., None] * x[0])[0]
    windows = np.lib.stride_tricks.sliding_window_view(x, length, axis=0)[::step]
    steps = np.diff(windows)
    crossings = [(y[..., 1:] * y[..., :-1] < 0).sum(2) for y in (windows, steps)]
    return np.hstack([np.abs(windows).mean(2), np.abs(steps).sum(2), *crossings])


def accuracy(train, test):
    labels = sorted(train)
    classes = [np.vstack(train[label]) for label in labels]
    means = np.array([rows.mean(0) for rows in classes])
    weights = np.linalg.solve(np.cov(np.vstack([rows - rows.mean(0) for rows in classes]).T), means.T)
    offsets = np.sum(means * weights.T, axis=1) / 2
    hits = [(np.vstack(rows) @ weights - offsets).argmax(1) == labels.index(label) for label, rows in test.items()]
    return np.concatenate(hits).mean()


subjects = defaultdict(lambda: (defaultdict(list), defaultdict(list)))
with zipfile.ZipFile(path) as archive:
    for found in filter(None, (re.fullmatch(protocol["files"], name) for name in archive.namelist())):
        samples = np.loadtxt(archive.open(found[0]), delimiter=",", ndmin=2)
        if len(samples) >= length:
            subjects[found["subject"]][found["session"] != protocol["train"]][found["label"]].append(features(samples))
print(json.dumps({"accuracy": np.mean([accuracy(*parts) for parts in subjects.values()])}))
