"""Writes the expected values of the features, the signal steps, the tangent map and the regressors.
Needs NumPy, SciPy, PyWavelets and scikit-learn.

    python3 tools/expected/main.py
"""
import json
import warnings
from pathlib import Path

import numpy as np

import features
import regressors
import signal_steps
import tangent

# PyWavelets warns of more levels than a window can fill, which the cases ask for on purpose.
warnings.filterwarnings("ignore", module="pywt")


def rounded(value):
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [rounded(item) for item in value]
    if isinstance(value, (float, np.floating, np.integer)):
        return int(value) if value == int(value) and abs(value) < 1e7 else float(f"{value:.7g}")
    return value


def write(path, content):
    """A line for each case, so that a change shows where it is."""
    compact = lambda value: json.dumps(rounded(value), separators=(",", ":"), allow_nan=False)
    lists = [f'"{key}":[\n' + ",\n".join(map(compact, items)) + "\n]" for key, items in content.items()]
    (Path(__file__).parents[2] / path).write_text("{" + ",".join(lists) + "}\n")


write("libs/features/src/fixtures/expected.json", features.expected())
write("libs/signal/src/fixtures/expected.json", signal_steps.expected())
write("libs/learning/src/fixtures/tangent.json", tangent.expected())
write("libs/learning/src/fixtures/regressors.json", regressors.expected())
