"""Times the feature groups, the tangent map and the filters in vectorised NumPy and SciPy. Prints each median in ms.

Each is timed twice. The usual way, as in LibEMG, takes a feature at a time in float64, over an array of windows that is made
beforehand and is not counted. The best way is that of shared_sums.py, and must give the same values.
"""
import json
import sys
import time

import numpy as np
from scipy import signal
from shared_sums import Groups

channels, rate, seconds, length, step = map(int, sys.argv[1:])
noise = np.random.default_rng(1).standard_normal((channels + 1, seconds * rate))
samples = noise[:-1] + 0.5 * noise[1:]


def windows_of(x):
    return np.lib.stride_tricks.sliding_window_view(x, length, axis=1)[:, ::step].transpose(1, 0, 2)


def crossings(x):
    return np.sum(x[..., 1:] * x[..., :-1] < 0, axis=2)


def moment(x, order):
    return np.sqrt(np.sum(np.diff(x, order // 2) ** 2, axis=2)) ** 0.1 / 0.1


def sparseness(x):
    m0, m2, m4 = (moment(x, order) for order in (0, 2, 4))
    return np.log(m0 / np.sqrt(np.abs((m0 - m2) * (m0 - m4))))


def l_scale(x):
    return np.sort(x) @ ((2 * np.arange(length) + 1 - length) / (length * (length - 1)))


def mav(x):
    return np.mean(np.abs(x), axis=2)


USUAL_HTD = [mav, crossings, lambda x: crossings(np.diff(x)), lambda x: np.sum(np.abs(np.diff(x)), axis=2)]
USUAL = {
    "HTD": USUAL_HTD,
    "LS9": [
        l_scale,
        lambda x: np.log10(np.sqrt(np.sum(np.diff(x) ** 2, axis=2))),
        lambda x: np.mean(np.sqrt(np.abs(x)), axis=2),
        lambda x: np.sum(np.abs(np.diff(x)) >= mav(x)[..., None] / 2, axis=2),
        crossings,
        lambda x: np.sqrt(np.mean(x**2, axis=2)),
        lambda x: np.sum(np.abs(x), axis=2),
        lambda x: np.sqrt(np.mean(np.diff(x) ** 2, axis=2)),
        lambda x: np.var(x, axis=2, ddof=1),
    ],
    "TDPSD": [
        lambda x: np.log(moment(x, 0)),
        lambda x: np.log(np.abs(moment(x, 0) - moment(x, 2))),
        lambda x: np.log(np.abs(moment(x, 0) - moment(x, 4))),
        sparseness,
        lambda x: np.log(moment(x, 2) / np.sqrt(moment(x, 0) * moment(x, 4))),
        lambda x: np.log(np.sum(np.abs(np.diff(x)), axis=2) / np.sum(np.abs(np.diff(x, 2)), axis=2)),
    ],
    "TDAR": [*USUAL_HTD, lambda x: burg(x)],
}


def dot(a, b):
    return np.einsum("wcn,wcn->wc", a, b)


def burg(x, order=4):
    a, forward, backward = np.ones((*x.shape[:2], 1)), x[..., 1:], x[..., :-1]
    for stage in range(order):
        k = (-2 * dot(forward, backward) / (dot(forward, forward) + dot(backward, backward)))[..., None]
        a = np.pad(a, [(0, 0), (0, 0), (0, 1)])
        a = a + k * a[..., ::-1]
        if stage < order - 1:
            forward, backward = (forward + k * backward)[..., 1:], (backward + k * forward)[..., :-1]
    return a[..., 1:].reshape(len(x), -1)


def apply(function, matrices):
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def loaded(c):
    return c + 0.001 * np.trace(c, axis1=2, axis2=3)[..., None, None] / channels * np.eye(channels, dtype=c.dtype)


def split(x):
    bands = [signal.butter(2, band, "bandpass", fs=rate, output="sos") for band in [(20, 80), (80, 180), (180, 450)]]
    return [x, *(signal.sosfilt(sos.astype(x.dtype), x) for sos in bands)]


def covariances():
    return loaded(np.stack([x @ x.transpose(0, 2, 1) for x in map(windows_of, split(samples))], axis=1) / length)


def shared_covariances():
    return loaded(np.stack([groups.covariances(x) for x in split(singles)], axis=1))


def tangent(c):
    i, j = np.triu_indices(channels)
    whitener = whiteners.astype(c.dtype)
    return apply(np.log, whitener @ c @ whitener)[..., i, j] * np.where(i == j, 1, np.sqrt(2))


def usual_group(name):
    return [feature(windows) for feature in USUAL[name]]


def best_group(name):
    return [getattr(groups, name.lower())(channel) for channel in singles]


def median_ms(work, runs):
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - began))
    return float(np.median(times))


singles, groups = samples.astype(np.float32), Groups(samples.shape[1], length, step)
windows, matrices = np.ascontiguousarray(windows_of(samples)), covariances()
whiteners = apply(lambda values: np.exp(-values / 2), apply(np.log, matrices[::50]).mean(0))
cascade = np.vstack([signal.butter(4, [20, 450], "bandpass", fs=rate, output="sos"), np.hstack(signal.iirnotch(50, 30, rate))])

for name in USUAL:
    expected = np.dstack([values.reshape(len(windows), channels, -1) for values in usual_group(name)])
    # In float32 a count may differ by one, where a value is within rounding of its threshold.
    assert np.isclose(np.transpose(best_group(name), (2, 0, 1)), expected, rtol=1e-3, atol=1e-3).mean() > 0.999, name
assert np.allclose(shared_covariances(), matrices, atol=1e-3)

works = {
    **{name: (lambda name=name: usual_group(name), lambda name=name: best_group(name)) for name in USUAL},
    "tangent": (lambda: tangent(covariances()), lambda: tangent(shared_covariances())),
    "filter": (lambda: signal.sosfilt(cascade, samples), lambda: signal.sosfilt(cascade.astype(np.float32), singles)),
}
print(json.dumps({name: {"usualMs": median_ms(usual, 3), "bestMs": median_ms(best, 7)} for name, (usual, best) in works.items()}))
