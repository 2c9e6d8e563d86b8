/** A movement fills at least this share of an attempt. Less is a twitch. */
const MIN_ACTIVE_SHARE = 0.1;

/** One answer for an attempt: the mean probabilities of its windows of movement, or of all where there are too few. */
export function judgeAttempt(
  windows: readonly { readonly label: string; readonly probabilities: ArrayLike<number> }[],
  { labels, restLabel }: { readonly labels: readonly string[]; readonly restLabel?: string },
): { label: string; confidence: number; probabilities: Record<string, number> } {
  const active = windows.filter(({ label }) => label !== restLabel);
  const judged = active.length >= MIN_ACTIVE_SHARE * windows.length ? active : windows;
  const means = labels.map((_, l) => judged.reduce((sum, each) => sum + each.probabilities[l], 0) / judged.length);
  const confidence = Math.max(...means);
  return {
    label: labels[means.indexOf(confidence)],
    confidence,
    probabilities: Object.fromEntries(labels.map((label, l) => [label, means[l]])),
  };
}
