import type { Problem } from '@sinew/platform/maintenance';
import { print, printTable } from './print.js';

const MAX_SHOWN = 50;
const CURES: Record<Problem['kind'], string> = {
  missing: 'Copy what is missing from objects/ in a backup to the same key.',
  damaged: 'Copy what is damaged from objects/ in a backup to the same key.',
  stale: '`sinew doctor --tidy` removes stale caches, which are then made again.',
  stuck: 'Cancel what is stuck, and start it again.',
};

export function printProblems(problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  printTable(
    ['Problem', 'Of', 'Key'],
    problems.slice(0, MAX_SHOWN).map(({ kind, owner, key }) => [kind, owner, key]),
  );
  if (problems.length > MAX_SHOWN) print(`…and ${problems.length - MAX_SHOWN} more, which --json lists.`);
  for (const kind of new Set(problems.map((problem) => problem.kind))) print(CURES[kind]);
}
