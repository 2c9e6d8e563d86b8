"""Each feature read straight from its formula, in doubles. A function takes one channel's window, and gives its values."""
from itertools import combinations

import numpy as np
import pywt
from scipy import signal, stats
from scipy.spatial.distance import pdist

from signal_steps import causal

d1, d2 = np.diff, lambda x: np.diff(x, 2)
energy, area = lambda x: np.sum(x**2), lambda x: np.sum(np.abs(x))
rms = lambda x: np.sqrt(np.mean(x**2))
templates = np.lib.stride_tricks.sliding_window_view


def weighted(x, outer):
    i, n = np.arange(1, len(x) + 1), len(x)
    return np.mean(np.where((i >= n / 4) & (i <= 3 * n / 4), 1, outer(i, n)) * np.abs(x))


def descriptors(x):
    m0, m2, m4 = (np.sqrt(energy(y)) ** 0.1 / 0.1 for y in (x, d1(x), d2(x)))
    return np.log(np.abs([m0, m0 - m2, m0 - m4, m0 / np.sqrt(abs((m0 - m2) * (m0 - m4))), m2 / np.sqrt(m0 * m4)]))


def burg(x, order=4):
    """The lattice, as Burg gave it."""
    a, forward, backward = np.ones(1), x[1:], x[:-1]
    for _ in range(order):
        k = -2 * forward @ backward / (energy(forward) + energy(backward))
        a = np.append(a, 0) + k * np.append(a, 0)[::-1]
        forward, backward = (forward + k * backward)[1:], (backward + k * forward)[:-1]
    return a[1:]


def cepstrum(x, order=4):
    """From the model's log spectrum, with no recursion."""
    return 2 * np.fft.irfft(-np.log(np.abs(np.fft.rfft([1, *burg(x, order)], 1 << 20))))[1 : order + 1]


def sample_entropy(x, dimension=2, tolerance=0.2):
    distances = [pdist(templates(x, m)[: len(x) - dimension], "chebyshev") for m in (dimension, dimension + 1)]
    b, a = (max(1, np.sum(d <= tolerance * x.std())) for d in distances)
    return np.log(b / a)


def fuzzy_entropy(x, dimension=2, tolerance=0.2):
    rows = [templates(x / x.std(), m)[: len(x) - dimension] for m in (dimension, dimension + 1)]
    b, a = (np.exp(-pdist(r - r.mean(1, keepdims=True), "chebyshev") ** 2 / tolerance).sum() for r in rows)
    return np.log(b / a)


def higuchi(x, largestStep=8):
    steps = np.arange(1, largestStep + 1)
    lengths = [np.mean([np.abs(d1(x[m::k])).mean() * (len(x) - 1) / k**2 for m in range(k)]) for k in steps]
    return np.polyfit(-np.log(steps), np.log(lengths), 1)[0]


def shannon(x):
    squares = (x[x != 0] / np.abs(x).max()) ** 2
    return -np.sum(squares * np.log(squares)) / len(x)


def of_bands(formula):
    return lambda x, basis="sym8", levels=4: [formula(c) for c in pywt.wavedec(x, basis, level=levels)[::-1]]


def symbolic_entropy(x):
    bits = (d1(x) >= 0)[: (len(x) - 1) // 3 * 3]
    return stats.entropy(np.unique(bits.reshape(-1, 3), axis=0, return_counts=True)[1], base=2)


mobility = lambda x: rms(d1(x)) / x.std()
peaks = lambda x: np.sqrt(energy(d2(x)) / energy(d1(x)))
shrink = lambda x, sample: 1 - sample / len(x)

OF_SAMPLES = {
    "MAV": lambda x: np.abs(x).mean(),
    "IAV": area,
    "RMS": rms,
    "ISD": energy,
    "MSR": lambda x: np.sqrt(np.abs(x)).mean(),
    "MLK": lambda x: np.log(area(x)) / len(x),
    "LS": lambda x: pdist(x[:, None]).mean() / 2,
    "LD": lambda x: stats.gmean(np.abs(x[x != 0])),
    "MAV1": lambda x: weighted(x, lambda i, n: 0.5),
    "MAV2": lambda x: weighted(x, lambda i, n: 4 * np.minimum(i, n - i) / n),
    "MAVPARTS": lambda x, parts=3: np.abs(x[: len(x) // parts * parts]).reshape(parts, -1).mean(1),
    "MAVSLP": lambda x, parts=2: d1(np.abs(x[: len(x) // parts * parts]).reshape(parts, -1).mean(1)),
    "MPK": lambda x: np.abs(x).max(),
    "TM": lambda x, order=3: np.mean(np.abs(x) ** order),
    "MYOP": lambda x, threshold=None: np.mean(np.abs(x) >= (threshold or np.abs(x).mean())),
    "TKE": lambda x: np.mean(x[1:-1] ** 2 - x[:-2] * x[2:]),
    "SHANNON": shannon,
    "WL": lambda x: area(d1(x)),
    "ZC": lambda x, threshold=0: np.sum((x[:-1] * x[1:] < 0) & (np.abs(d1(x)) >= threshold)),
    "SSC": lambda x, threshold=1e-300: np.sum(-d1(x)[:-1] * d1(x)[1:] >= threshold),
    "WAMP": lambda x, threshold=None: np.sum(np.abs(d1(x)) >= (threshold or np.abs(x).mean() / 2)),
    "MAVFD": lambda x: np.abs(d1(x)).mean(),
    "MAVSD": lambda x: np.abs(d2(x)).mean(),
    "DASDV": lambda x: rms(d1(x)),
    "MFL": lambda x: np.log10(np.sqrt(energy(d1(x)))),
    "MDIFF": lambda x: energy(d1(x)) / len(x),
    "COR": lambda x: energy(d1(x)) / (energy(d2(x)) * energy(x)),
    "VAR": lambda x: x.var(ddof=1),
    "MEAN": np.mean,
    "SD": lambda x: x.std(ddof=1),
    "MEDIAN": np.median,
    "IQR": lambda x: d1(np.quantile(x, [0.25, 0.75], method="hazen")),
    "SKEW": lambda x, sample=False: stats.skew(x) * shrink(x, sample) ** 1.5,
    "KURT": lambda x, sample=False, excess=False: stats.kurtosis(x, fisher=False) * shrink(x, sample) ** 2 - 3 * excess,
    "HIST": lambda x, bins=9: np.histogram(x, bins)[0],
    "HISTPEAK": lambda x, bins=9: np.histogram(x, bins)[0].max(),
    "ENTROPY": lambda x, bins=16: stats.entropy(np.histogram(x, bins)[0], base=2),
    "CARD": lambda x, threshold=None: 1 + np.sum(d1(np.sort(x)) > (np.ptp(x) / len(x) if threshold is None else threshold)),
    **{name: lambda x, at=at: descriptors(x)[at] for at, name in enumerate(["M0", "M2", "M4", "SPARSI", "IRF"])},
    "WLF": lambda x: np.log(area(d1(x)) / area(d2(x))),
    "PAP": lambda x: np.sqrt(energy(x)) / peaks(x),
    "MZP": lambda x: np.sqrt(energy(x)) * peaks(x),
    "ACT": np.var,
    "MOB": mobility,
    "COMP": lambda x: rms(d2(x)) / rms(d1(x)) / mobility(x),
    "AR": burg,
    "CC": cepstrum,
    "SAMPEN": sample_entropy,
    "FUZZYEN": fuzzy_entropy,
    "HFD": higuchi,
    "SYMEN": symbolic_entropy,
    "WENG": of_bands(energy),
    "WV": of_bands(np.var),
    "WWL": of_bands(lambda c: area(d1(c))),
    "WENT": of_bands(lambda c: stats.entropy(c**2, base=2)),
}


def spectrum_of(x, rate, spectrum="periodogram", centred=False):
    detrend, power_of_two = centred and "constant", lambda n: 1 << (n - 1).bit_length()
    if spectrum != "welch":
        return signal.periodogram(x, rate, detrend=detrend, nfft=power_of_two(len(x)) if spectrum == "padded" else None)
    m = int(len(x) / 4.5)
    return signal.welch(x, rate, np.hamming(m), noverlap=m // 2, nfft=max(256, power_of_two(m)), detrend=detrend)


def frequency_ratio(f, p, splitHz=None):
    low = f < (splitHz or np.average(f, weights=p))
    return p[low].sum() / p[~low].sum()


EDGES = [20, 92, 163, 235, 305, 378, 450]
OF_SPECTRA = {
    "MNF": lambda f, p: np.average(f, weights=p),
    "MDF": lambda f, p: max(0, np.interp(p.sum() / 2, [0, *np.cumsum(p)], [-f[1] / 2, *(f + f[1] / 2)])),
    "MMNF": lambda f, p: np.average(f, weights=np.sqrt(p)),
    "PKF": lambda f, p: f[p.argmax()],
    "MNP": lambda f, p: p.mean(),
    "SM": lambda f, p, order=2: np.sum(p * f**order),
    "FR": frequency_ratio,
    "DFTR": lambda f, p: [np.sqrt(p[(f >= a) & (f < b)]).mean() ** (2 / 3) for a, b in zip(EDGES, EDGES[1:]) if b < f[-1]],
}


def quality(x, rate, mainsHz=50):
    """Tosin's six measures, in dB."""
    f, p = signal.periodogram(x, rate, "hann", detrend=False)
    swept, centres = (np.convolve(values[f >= 35], np.ones(13) / 13, "valid") for values in (p, f))
    motion = np.maximum(0, p - swept.max() * f / centres[swept.argmax()])[f <= 20].sum()
    angles = (2 * np.pi * (mainsHz + step / 10) / rate * np.arange(len(x)) for step in range(-5, 6))
    fits = (np.linalg.lstsq(np.c_[np.cos(a), np.sin(a)], x, rcond=None)[:2] for a in angles)
    amplitudes, (left,) = min(fits, key=lambda fit: fit[1][0])
    taps = np.ones(2 * round(rate / 100) + 1)
    ecg = np.convolve(x, taps, "same") / np.convolve(np.ones(len(x)), taps, "same")
    ratios = {
        "SMR": p.sum() / max(motion, 1e-6 * p.sum()),
        "DP": swept.max() / swept.min(),
        "SNRATIO": p.sum() / (5 * p[f > 0.8 * f[-1] + 1e-9].sum()),
        "DEF": np.sqrt(np.average(f**2, weights=p)) / np.average(f, weights=p),
        "SPR": left / len(x) / (energy(amplitudes) / 2),
        "SER": energy(x - ecg) / energy(ecg),
    }
    return {name: 10 * np.log10(ratio) for name, ratio in ratios.items()}


QUALITY = ["SMR", "DP", "SNRATIO", "DEF", "SPR", "SER"]


def covariances(channels, rate, window, bands=((20, 80), (80, 180), (180, 450)), loading=0.001):
    split = [causal(signal.butter(2, band, "bandpass", fs=rate, output="sos"), channels) for band in bands]
    for x in [channels, *split]:
        c = x[:, window] @ x[:, window].T / (window.stop - window.start)
        yield from (c + loading * np.trace(c) / len(c) * np.eye(len(c)))[np.triu_indices(len(c))]


def phasors(size, windows):
    angles = np.exp(2j * np.pi * np.arange(len(windows)) / len(windows))
    return [np.log(abs(a - b)) for xs in (windows, d1(windows)) for a, b in combinations(angles * [*map(size, xs)], 2)]


HTD, LS4, TDPSD = ["MAV", "ZC", "SSC", "WL"], ["LS", "MFL", "MSR", "WAMP"], ["M0", "M2", "M4", "SPARSI", "IRF", "WLF"]
GROUPS = {
    "HTD": HTD,
    "TDAR": [*HTD, "AR"],
    "LS4": LS4,
    "LS9": [*LS4, "ZC", "RMS", "IAV", "DASDV", "VAR"],
    "TDPSD": TDPSD,
    "TSTD": [*TDPSD, "MAVFD", "DASDV", "WAMP", "ZC", "MFL", "SAMPEN"],
    "COMB": ["WL", "SSC", "LD", "AR"],
    "HJORTH": ["ACT", "MOB", "COMP"],
    "ITD": ["ISD", "COR", "MDIFF", "MLK"],
    "MSWT": ["WENG", "WV", "WWL", "WENT"],
    "QUALITY": QUALITY,
}


def row_of(channels, rate, window, type, log=False, wavelet=None, **options):
    """The columns of one window: each part of a feature for every channel, and then the next part."""
    windows = channels[:, window]
    if log:
        return np.log(np.abs(row_of(channels, rate, window, type, **options)))
    if wavelet:
        bands = pywt.wavedec(windows, wavelet["name"], level=wavelet["levels"])[:0:-1]
        return np.hstack([row_of(band, rate / 2**level, slice(None), type) for level, band in enumerate(bands, 1)])
    if type in GROUPS:
        more = lambda member: {"order": 9} if (type, member) == ("COMB", "AR") else {}
        return np.hstack([row_of(channels, rate, window, member, **more(member)) for member in GROUPS[type]])
    if type == "HISTORY":
        spans = [round(span * rate / 1000) for span in options.get("spansMs", [50, 400, 700, 1000])]
        return np.hstack([np.abs(channels[:, max(0, window.stop - span) : window.stop]).mean(axis=1) for span in spans])
    if type == "COV":
        return list(covariances(channels, rate, window, **options))
    if type.endswith("PHASOR"):
        return phasors(rms if type == "RMSPHASOR" else OF_SAMPLES["WL"], windows)
    if type in QUALITY:
        return [quality(x, rate, **options)[type] for x in windows]
    if type in OF_SPECTRA:
        estimate = {key: options.pop(key) for key in ("spectrum", "centred") if key in options}
        return np.transpose([OF_SPECTRA[type](*spectrum_of(x, rate, **estimate), **options) for x in windows]).ravel()
    return np.transpose([OF_SAMPLES[type](x, **options) for x in windows]).ravel()


VARIANTS = [
    {"type": "SPR", "mainsHz": 60},
    {"type": "MAVSLP", "parts": 5},
    {"type": "TM", "order": 4},
    {"type": "MYOP", "threshold": 0.5},
    {"type": "ZC", "threshold": 0.5},
    {"type": "SSC", "threshold": 0.015},
    {"type": "WAMP", "threshold": 0.25},
    {"type": "SKEW", "sample": True},
    {"type": "KURT", "sample": True, "excess": True},
    {"type": "HIST", "bins": 4},
    {"type": "CARD", "threshold": 0},
    {"type": "AR", "order": 1},
    {"type": "CC", "order": 11},
    {"type": "SAMPEN", "dimension": 3, "tolerance": 0.5},
    {"type": "FUZZYEN", "dimension": 1, "tolerance": 0.3},
    {"type": "HFD", "largestStep": 20},
    {"type": "WENG", "basis": "db2", "levels": 3},
    {"type": "MNF", "spectrum": "padded", "centred": True},
    {"type": "PKF", "spectrum": "welch"},
    {"type": "MNP", "spectrum": "welch", "centred": True},
    {"type": "SM", "order": 3},
    {"type": "FR", "splitHz": 122},
    {"type": "COV", "bands": [[30, 300]], "loading": 0.02},
    {"type": "HISTORY", "spansMs": [7, 120], "log": True},
    {"type": "MAV", "log": True},
    {"type": "WLPHASOR", "log": True},
    *({"type": type, "wavelet": {"name": "db2", "levels": 2, "approximation": False}} for type in ("KURT", "MNF")),
]


def expected():
    """Three synthetic channels in 256ths: noise in EMG's band, a slow one with an offset, and a coarse one with zeros and ties."""
    noise = np.random.default_rng(4).standard_normal((3, 700))
    band = signal.sosfilt(signal.butter(2, [0.02, 0.45], "bandpass", output="sos"), noise[0])
    slow = 2 + 0.3 * signal.lfilter([1], [1, -0.95], noise[1])
    counts = np.round([400 * band, 256 * slow, 101 * np.round(1.5 * noise[2])])[:, 200:]
    grids = [
        {"sampleRateHz": 2000, "start": 0, "length": 400, "step": 100, "count": 2},
        {"sampleRateHz": 1000, "start": 7, "length": 157, "step": 157, "count": 1},
    ]

    def rows_of(spec, sampleRateHz, start, length, step, count):
        starts = range(start, start + count * step, step)
        return np.hstack([row_of(counts / 256, sampleRateHz, slice(at, at + length), **spec) for at in starts])

    specs = [{"type": name} for name in [*OF_SAMPLES, *OF_SPECTRA, "COV", "HISTORY", "RMSPHASOR", "WLPHASOR", *QUALITY, *GROUPS]] + VARIANTS
    return {"counts": counts, "grids": grids, "cases": [{"spec": s, "values": [rows_of(s, **g) for g in grids]} for s in specs]}
