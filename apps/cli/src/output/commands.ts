import type { v1 } from '@sinew/client';
import { percent, print, printTable } from './print.js';

type Point = Partial<v1.CommandScores> & Omit<v1.CommandPoint, 'scores'>;
type Figures = Partial<v1.CommandScores> & { readonly points: readonly Point[] };

/** A run's stream measures, as `--json` prints them. */
export type CommandsRecord = Figures & { readonly subjects: readonly (Figures & { readonly subject: string })[] };

export function commandsRecordOf(commands: v1.RunCommands): CommandsRecord | undefined {
  const flat = ({ scores, points }: Pick<v1.RunCommands, 'scores' | 'points'>): Figures => ({
    ...scores,
    points: points.map(({ scores: own, ...point }) => ({ ...point, ...own })),
  });
  const subjects = commands.subjects.map((own) => ({ subject: own.subject, ...flat(own) }));
  return commands.scores && { ...flat(commands), subjects };
}

export function printCommands(commands: CommandsRecord): void {
  const milliseconds = (value?: number): string => (value === undefined ? '' : `${Math.round(value)} ms`);
  const row = (name: string, own: Figures): string[] => [
    name,
    percent(own.right),
    own.wrongPerMinute?.toFixed(2) ?? '',
    `${own.missedMovements} of ${own.movements}`,
    milliseconds(own.onsetDelayMs),
    milliseconds(own.releaseDelayMs),
  ];
  print('\nCommands that a device would be sent, over the whole test recordings:\n');
  printTable(
    ['Subject', 'Right', 'Wrong a minute', 'Missed', 'Onset delay', 'Release delay'],
    [...commands.subjects.map((own) => row(own.subject, own)), row('All', commands)],
  );
  if (commands.unlearntAtRest !== undefined)
    print(`\nMovements that the model never learnt gave rest in ${percent(commands.unlearntAtRest)} of their windows.`);
}
