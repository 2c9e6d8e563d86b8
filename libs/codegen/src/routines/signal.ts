const cascade = (type: string): string => `
/* Second-order sections, started as if the first sample had always been there. k holds the gain at 0 Hz, and then
   b0, b1, b2, a1 and a2 of each section. state holds the first sample, and then two delays for each section. */
static float filter_in_${type}(const ${type} *k, int sections, ${type} *state, int is_first, float sample) {
  if (is_first) state[0] = (${type})sample;
  ${type} x = (${type})sample - state[0];
  for (int s = 0; s < sections; s++) {
    const ${type} *c = k + 1 + 5 * s;
    ${type} *z = state + 1 + 2 * s;
    const ${type} y = c[0] * x + z[0];
    z[0] = c[1] * x - c[3] * y + z[1];
    z[1] = c[2] * x - c[4] * y;
    x = y;
  }
  return (float)(x + k[0] * state[0]);
}
`;

/** A routine that adds up `term` over the samples of a window, from sample `first` on. */
const sum = (name: string, first: number, term: string, parameters = ''): string => `
static float ${name}(const float *x${parameters}) {
  float sum = 0;
  for (int i = ${first}; i < N; i++) sum += ${term};
  return sum;
}
`;

const STEP = 'x[i] - x[i - 1]';
const BEND = `(${STEP}) - (x[i - 1] - x[i - 2])`;
const TURN = '(x[i - 1] - x[i - 2]) * (x[i - 1] - x[i])';

/** C for filters and features. `x` is one channel of a window of `N` samples. */
export const SIGNAL_ROUTINES: string = `
static float squared(float value) { return value * value; }

static float larger(float a, float b) { return a > b ? a : b; }

/* The logarithm of a size. That of nothing is about -85. */
static float log_size(float value) { return logf(larger(fabsf(value), 1e-37f)); }

/* 0 where the denominator vanishes. */
static float ratio(float above, float below) { return below == 0 ? 0 : fmaxf(-3e38f, fminf(3e38f, above / below)); }

static float dot(const float *a, const float *b, int n) {
  float sum = 0;
  for (int i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}
${cascade('double')}${cascade('float')}
/* past holds the two samples before this one. */
static float teager_kaiser(float *past, int is_first, float sample) {
  if (is_first) past[0] = past[1] = sample;
  const float energy = (float)((double)past[1] * (double)past[1] - (double)past[0] * (double)sample);
  past[0] = past[1];
  past[1] = sample;
  return energy;
}

/* Drops the samples that the next window does not share. */
static void slide(float (*window)[N], int channels) {
  for (int c = 0; c < channels; c++)
    for (int i = SINEW_STEP; i < N; i++) window[c][i - SINEW_STEP] = window[c][i];
}
${[
  sum('sum_sizes', 0, 'fabsf(x[i])'),
  sum('sum_squares', 0, 'squared(x[i])'),
  sum('sum_roots', 0, 'sqrtf(fabsf(x[i]))'),
  sum('sum_offsets', 1, 'x[i] - x[0]'),
  sum('sum_squares_about', 0, 'squared(x[i] - mean)', ', float mean'),
  sum('sum_powers', 0, 'powf(fabsf(x[i]), order)', ', float order'),
  sum('sum_step_sizes', 1, `fabsf(${STEP})`),
  sum('sum_step_squares', 1, `squared(${STEP})`),
  sum('sum_bend_sizes', 2, `fabsf(${BEND})`),
  sum('sum_bend_squares', 2, `squared(${BEND})`),
  sum('sum_energies', 2, 'x[i - 1] * x[i - 1] - x[i - 2] * x[i]'),
  sum('count_crossings', 1, `x[i - 1] * x[i] < 0 && fabsf(${STEP}) >= least`, ', float least'),
  sum('count_turns', 2, `${TURN} > 0 && ${TURN} >= least`, ', float least'),
  sum('count_steps', 1, `x[i] != x[i - 1] && fabsf(${STEP}) >= least`, ', float least'),
  sum('count_reaching', 0, 'x[i] != 0 && fabsf(x[i]) >= least', ', float least'),
  sum('sum_middle_sizes', 0, '(4 * i + 4 >= N && 4 * i + 4 <= 3 * N ? 1 : 0.5f) * fabsf(x[i])'),
  sum('sum_tapered_sizes', 0, 'fminf(1, 4 * fminf(i + 1, N - i - 1) / N) * fabsf(x[i])'),
].join('')}
static float mean_of(const float *x) { return x[0] + sum_offsets(x) / N; }

static float sum_deviations(const float *x) { return sum_squares_about(x, mean_of(x)); }

static float peak_of(const float *x) {
  float peak = 0;
  for (int i = 0; i < N; i++) peak = larger(peak, fabsf(x[i]));
  return peak;
}

/* The mean size of part k, where a part has n samples. */
static float part_size(const float *x, int k, int n) {
  float sum = 0;
  for (int i = k * n; i < (k + 1) * n; i++) sum += fabsf(x[i]);
  return ratio(sum, (float)n);
}

/* The geometric mean of the sizes that are not zero. */
static float log_detector(const float *x) {
  const float peak = peak_of(x);
  float logs = 0, count = 0;
  for (int i = 0; i < N; i++) {
    if (x[i] == 0) continue;
    logs += log_size(x[i] / peak);
    count++;
  }
  return peak * expf(ratio(logs, count));
}

static float sum_pair_distances(const float *x) {
  float sum = 0;
  for (int i = 1; i < N; i++) {
    float row = 0;
    for (int j = 0; j < i; j++) row += fabsf(x[i] - x[j]);
    sum += row;
  }
  return sum;
}

/* The mean of the deviations to a power, in standard deviations. */
static float standard_moment(const float *x, int order) {
  const float mean = mean_of(x), scale = ratio(1, sqrtf(sum_deviations(x) / N));
  float sum = 0;
  for (int i = 0; i < N; i++) {
    const float z = (x[i] - mean) * scale;
    sum += z * z * (order == 3 ? z : z * z);
  }
  return sum / N;
}

/* ln(m / m0), for the spectral moment m that comes from this energy (Al-Timemy et al., 2016). */
static float moment_ratio(const float *x, float energy) { return 0.05f * log_size(ratio(energy, sum_squares(x))); }

/* ln |1 - m / m0| */
static float moment_gap(const float *x, float energy) { return log_size(expm1f(moment_ratio(x, energy))); }

static float zeroth_moment(const float *x) { return 0.05f * log_size(sum_squares(x)) + 2.302585093f; }

/* Autoregressive coefficients by Burg's method. work has room for 2 N floats. */
static void burg(const float *x, int order, float *a, float *work) {
  float *forward = work, *backward = work + N;
  for (int i = 0; i < N; i++) forward[i] = backward[i] = x[i];
  for (int p = 0; p < order; p++) {
    float products = 0, squares = 0;
    for (int i = p + 1; i < N; i++) {
      products += forward[i] * backward[i - 1];
      squares += squared(forward[i]) + squared(backward[i - 1]);
    }
    const float k = ratio(-2 * products, squares);
    for (int i = N - 1; i > p; i--) {
      backward[i] = backward[i - 1] + k * forward[i];
      forward[i] += k * backward[i - 1];
    }
    for (int low = 0, high = p - 1; low <= high; low++, high--) {
      const float first = a[low], second = a[high];
      a[low] = first + k * second;
      a[high] = second + k * first;
    }
    a[p] = k;
  }
}

static void cepstrum(const float *a, int order, float *c) {
  for (int p = 1; p <= order; p++) {
    c[p - 1] = -a[p - 1];
    for (int k = 1; k < p; k++) c[p - 1] -= (1 - (float)k / (float)p) * a[k - 1] * c[p - k - 1];
  }
}

/* The mean of the last span values in a ring, or of all so far where there are fewer. */
static float recent_mean(const float *ring, int size, uint64_t seen, int span) {
  const int count = seen < (uint64_t)span ? (int)seen : span;
  float sum = 0;
  for (int i = 0, at = (int)(seen % (uint64_t)size); i < count; i++) {
    at = (at > 0 ? at : size) - 1;
    sum += ring[at];
  }
  return sum / (float)count;
}

/* The upper triangle of X X' / N by rows, with a share of its mean diagonal added to the diagonal. */
static void covariance(float (*x)[N], const uint16_t *channels, int n, float loading, float *out) {
  float trace = 0;
  for (int i = 0, at = 0; i < n; i++) {
    for (int j = i; j < n; j++) out[at + j - i] = dot(x[channels[i]], x[channels[j]], N) / N;
    trace += out[at];
    at += n - i;
  }
  for (int i = 0, at = 0; i < n; at += n - i, i++) out[at] += loading * trace / (float)n + 1e-30f;
}
`;
