import type * as v1 from '@sinew/contracts';
import type { Insights } from '@sinew/pipeline';

type Summary = NonNullable<Insights['commands']>;

function figuresMessage({ points, ...scores }: Omit<Summary, 'subjects'>): Pick<v1.RunCommands, 'scores' | 'points'> {
  return { scores, points: points.map(({ pace, step, ...own }) => ({ pace, step, scores: own })) };
}

export function commandsMessage(summary: Summary | undefined): Omit<v1.RunCommands, 'replication'> {
  if (!summary) return { scores: undefined, points: [], subjects: [] };
  const { subjects, ...all } = summary;
  return {
    ...figuresMessage(all),
    subjects: subjects.map(({ subject, ...own }) => ({ subject, ...figuresMessage(own) })),
  };
}
