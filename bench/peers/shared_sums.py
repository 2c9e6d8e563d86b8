"""The fastest NumPy that we can write for the feature groups.

It works in float32, one channel at a time so that the arrays stay in the cache, and overlapping windows share the sums of their
common blocks, as Sinew's do. Each function takes one channel and gives a list of its features, with a value for each window.
"""
import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


class Groups:
    def __init__(self, samples, length, step):
        self.length, self.step, self.block = length, step, math.gcd(length, step)
        self.starts = np.arange(0, samples - length + 1, step)
        self.ones = np.ones(self.block, np.float32)

    def windows(self, x, length):
        return sliding_window_view(x, length)[:: self.step]

    def sums(self, terms, lag=0):
        """The sum over each window of terms that span `lag` + 1 samples, of which a window has `length` - `lag`."""
        size, count = self.block, len(self.starts)
        blocks = terms[: len(terms) // size * size].reshape(-1, size)
        if terms.dtype == bool:
            totals = np.einsum("bn->b", blocks.view(np.uint8)).astype(np.float32)
        else:
            totals = blocks @ self.ones
        totals = np.append(totals, terms[blocks.size:].sum(dtype=np.float32))
        stride = self.step // size
        result = sum(totals[at::stride][:count] for at in range(self.length // size))
        for at in range(self.length - lag, self.length):
            beyond = terms[at:: self.step][:count]
            result[: len(beyond)] -= beyond
        return result

    def crossings(self, x, lag):
        return self.sums(x[1:] * x[:-1] < 0, lag)

    def htd(self, x):
        steps = x[1:] - x[:-1]
        turns = self.crossings(steps, 2)
        return [self.sums(np.abs(x)) / self.length, self.crossings(x, 1), turns, self.sums(np.abs(steps, out=steps), 1)]

    def ls9(self, x):
        n = self.length
        sizes, steps = np.abs(x), np.abs(x[1:] - x[:-1])
        area, energy, step_energy = self.sums(sizes), self.sums(x * x), self.sums(steps * steps, 1)
        weights = ((2 * np.arange(n) + 1 - n) / (n * (n - 1))).astype(np.float32)
        reaching = self.windows(steps, n - 1) >= area[:, None] / (2 * n)
        return [
            np.sort(self.windows(x, n)) @ weights,
            np.log10(step_energy) / 2,
            self.sums(np.sqrt(sizes)) / n,
            reaching.view(np.uint8).sum(1, dtype=np.uint16),
            self.crossings(x, 1),
            np.sqrt(energy / n),
            area,
            np.sqrt(step_energy / (n - 1)),
            (energy - self.sums(x) ** 2 / n) / (n - 1),
        ]

    def tdpsd(self, x):
        steps = x[1:] - x[:-1]
        bends = steps[1:] - steps[:-1]
        m0, m2, m4 = (self.sums(y * y, lag).astype(float) ** 0.05 / 0.1 for lag, y in enumerate((x, steps, bends)))
        sparse, irregular = m0 / np.sqrt(np.abs((m0 - m2) * (m0 - m4))), m2 / np.sqrt(m0 * m4)
        ratio = self.sums(np.abs(steps), 1) / self.sums(np.abs(bends), 2)
        return [np.log(np.abs(value)) for value in (m0, m0 - m2, m0 - m4, sparse, irregular, ratio)]

    def burg(self, x, order=4):
        """Burg's reflection coefficients as quadratic forms of the lagged products, which windows can share."""
        products = [x[lag:] * x[: len(x) - lag] for lag in range(order + 1)]
        whole = [self.sums(terms, lag) for lag, terms in enumerate(products)]
        count = len(self.starts)
        a = np.ones((1, count), np.float32)
        for m in range(1, order + 1):
            lagged = np.empty((m + 1, m + 1, count), np.float32)
            for i in range(m + 1):
                for j in range(i + 1):
                    left_out = [*range(m - i), *range(self.length - i, self.length - i + j)]
                    edges = sum(products[i - j][at:: self.step][:count] for at in left_out)
                    lagged[i, j] = lagged[j, i] = whole[i - j] - edges
            a = np.vstack([a, np.zeros(count, np.float32)])
            forward, backward = (np.einsum("ijw,jw->iw", lagged, side) for side in (a, a[::-1]))
            a = a - 2 * (a * backward).sum(0) / (a * forward + a[::-1] * backward).sum(0) * a[::-1]
        return list(a[1:])

    def tdar(self, x):
        return self.htd(x) + self.burg(x)

    def covariances(self, channels):
        blocks = channels[:, : channels.shape[1] // self.block * self.block].reshape(len(channels), -1, self.block)
        products = blocks.transpose(1, 0, 2) @ blocks.transpose(1, 2, 0)
        stride, count = self.step // self.block, len(self.starts)
        return sum(products[at::stride][:count] for at in range(self.length // self.block)) / self.length
