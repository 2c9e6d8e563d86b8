/** How hard a cue asks the wearer to work, from 0 to 1, some time after it began. A cue that does not move asks for 1. */
export function effortAt(
  { efforts = [], durationMs }: { efforts?: readonly number[]; durationMs: number },
  elapsedMs: number,
): number {
  if (efforts.length < 2) return 1;
  const place = Math.min(1, Math.max(0, elapsedMs / durationMs)) * (efforts.length - 1);
  const before = Math.min(efforts.length - 2, Math.floor(place));
  return efforts[before] + (place - before) * (efforts[before + 1] - efforts[before]);
}
