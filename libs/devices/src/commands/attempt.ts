/** A movement fills at least this share of an attempt. Less is a twitch. */
const MIN_ACTIVE_SHARE = 0.1;

/** The windows that decide an attempt: those of movement, or all where there are too few. */
export function judgedWindows<Window extends { readonly label: string }>(
  windows: readonly Window[],
  restLabel?: string,
): readonly Window[] {
  const active = windows.filter(({ label }) => label !== restLabel);
  return active.length >= MIN_ACTIVE_SHARE * windows.length ? active : windows;
}

/** One answer for an attempt: the mean probabilities of the windows that decide it. */
export function judgeAttempt(
  windows: readonly { readonly label: string; readonly probabilities: ArrayLike<number> }[],
  { labels, restLabel }: { readonly labels: readonly string[]; readonly restLabel?: string },
): { label: string; confidence: number; probabilities: Record<string, number> } {
  const judged = judgedWindows(windows, restLabel);
  const means = labels.map((_, l) => judged.reduce((sum, each) => sum + each.probabilities[l], 0) / judged.length);
  const confidence = Math.max(...means);
  return {
    label: labels[means.indexOf(confidence)],
    confidence,
    probabilities: Object.fromEntries(labels.map((label, l) => [label, means[l]])),
  };
}
