/** C for transforms and estimators. */
export const LEARNING_ROUTINES: string = `
static void clear(float *x, int n) {
  for (int i = 0; i < n; i++) x[i] = 0;
}

static void copy(const float *x, int n, float *out) {
  for (int i = 0; i < n; i++) out[i] = x[i];
}

static void take(const float *x, const int32_t *columns, int n, float *out) {
  for (int i = 0; i < n; i++) out[i] = x[columns[i]];
}

static void standardize(const float *x, const float *means, const float *scales, int n, float *out) {
  for (int i = 0; i < n; i++) out[i] = (x[i] - means[i]) * scales[i];
}

static void add_scaled(const float *x, int n, float weight, float *sum) {
  for (int i = 0; i < n; i++) sum[i] += weight * x[i];
}

static int index_of_largest(const float *x, int n) {
  int best = 0;
  for (int i = 1; i < n; i++)
    if (x[i] > x[best]) best = i;
  return best;
}

static void make_sum_one(float *x, int n) {
  float total = 0;
  for (int i = 0; i < n; i++) total += x[i];
  for (int i = 0; i < n; i++) x[i] = total > 0 ? x[i] / total : 1 / (float)n;
}

/* Scores that have overflowed favour no class. */
static void softmax(float *x, int n) {
  const float top = x[index_of_largest(x, n)];
  for (int i = 0; i < n; i++) x[i] = isfinite(top) ? expf(x[i] - top) : 1;
  make_sum_one(x, n);
}

/* weights has a row for each unit. */
static void dense(const float *x, int n, const float *weights, const float *biases, int units, float *out) {
  for (int unit = 0; unit < units; unit++) out[unit] = biases[unit] + dot(x, weights + unit * n, n);
}

/* A node that tests no column is a leaf: its column is minus the count of its shares, and its link is the first. */
static void add_trees(const float *x, const int32_t *roots, int trees, const int32_t *columns, const float *thresholds,
                      const int32_t *links, const uint16_t *outputs, const float *shares, float *sum) {
  for (int tree = 0; tree < trees; tree++) {
    int32_t node = roots[tree];
    while (columns[node] >= 0) node = links[node] + (x[columns[node]] > thresholds[node]);
    for (int32_t at = links[node]; at < links[node] - columns[node]; at++) sum[outputs[at]] += shares[at];
  }
}

/* Couples the odds of each pair of classes (Price et al., 1995). sums has a row for each class's support vectors. */
static void couple_pairs(const float *sums, int n, float slope, float *out) {
  for (int a = 0; a < n; a++) {
    float against = 0;
    for (int b = 0; b < n; b++) against += expf(fminf(60, fmaxf(-60, slope * (sums[b * n + a] - sums[a * n + b]))));
    out[a] = 1 / against;
  }
  make_sum_one(out, n);
}

/* A symmetric matrix from its upper triangle by rows. */
static void unpack(const float *packed, int n, float *matrix) {
  for (int i = 0; i < n; i++)
    for (int j = i; j < n; j++) matrix[i * n + j] = matrix[j * n + i] = *packed++;
}

/* The upper triangle of A C A', where A has that many rows of n. out may be packed. work has room for n (n + 1). */
static void project(const float *packed, int n, const float *a, int rows, float *out, float *work) {
  float *half = work + n * n;
  unpack(packed, n, work);
  for (int i = 0; i < rows; i++) {
    for (int k = 0; k < n; k++) half[k] = dot(a + i * n, work + k * n, n);
    for (int j = i; j < rows; j++) *out++ = dot(a + j * n, half, n);
  }
}

/* Scales a packed matrix to a trace of 1, so that no unit overflows a float, and gives the logarithm of the trace. */
static float divide_by_trace(float *packed, int n) {
  float trace = 1e-37f;
  for (int i = 0, at = 0; i < n; at += n - i, i++) trace += packed[at];
  const float scale = 1 / trace;
  for (int at = 0; at < n * (n + 1) / 2; at++) packed[at] *= scale;
  return log_size(trace);
}

static void rotate(float *first, float *second, int n, float cosine, float sine) {
  for (int k = 0; k < n; k++) {
    const float a = first[k], b = second[k];
    first[k] = cosine * a - sine * b;
    second[k] = sine * a + cosine * b;
  }
}

/* Jacobi's method. It leaves the eigenvalues on the diagonal of a, and an eigenvector in each row of vectors. */
static void diagonalise(float *a, int n, float *vectors) {
  for (int at = 0; at < n * n; at++) vectors[at] = at % (n + 1) == 0;
  for (int sweep = 0, is_done = 0; sweep < 16 && !is_done; sweep++) {
    is_done = 1;
    for (int p = 0; p < n; p++) {
      for (int q = p + 1; q < n; q++) {
        const float app = a[p * n + p], aqq = a[q * n + q], apq = a[p * n + q];
        if (!(apq * apq > 1e-13f * fabsf(app * aqq))) continue;
        is_done = 0;
        const float theta = (aqq - app) / (2 * apq);
        const float t = (theta < 0 ? -1 : 1) / (fabsf(theta) + sqrtf(theta * theta + 1));
        const float cosine = 1 / sqrtf(t * t + 1);
        rotate(a + p * n, a + q * n, n, cosine, t * cosine);
        rotate(vectors + p * n, vectors + q * n, n, cosine, t * cosine);
        a[p * n + p] = app - t * apq;
        a[q * n + q] = aqq + t * apq;
        a[p * n + q] = a[q * n + p] = 0;
        for (int k = 0; k < n; k++) {
          a[k * n + p] = a[p * n + k];
          a[k * n + q] = a[q * n + k];
        }
      }
    }
  }
}

/* Replaces a packed matrix C by log(W C W'), its entries off the diagonal times sqrt(2). work has room for n (2 n + 1). */
static void tangent_map(float *packed, int n, const float *whitener, float *work) {
  float *vectors = work + n * n, *logs = vectors + n * n;
  float log_scale = divide_by_trace(packed, n);
  project(packed, n, whitener, n, packed, work);
  log_scale += divide_by_trace(packed, n) - logf((float)n);
  unpack(packed, n, work);
  diagonalise(work, n, vectors);
  for (int k = 0; k < n; k++) logs[k] = logf(larger(work[k * n + k], 1e-8f) * (float)n);
  for (int i = 0; i < n; i++) {
    for (int j = i; j < n; j++) {
      float entry = 0;
      for (int k = 0; k < n; k++) entry += logs[k] * vectors[k * n + i] * vectors[k * n + j];
      *packed++ = i == j ? entry + log_scale : entry * 1.414213562f;
    }
  }
}
`;
