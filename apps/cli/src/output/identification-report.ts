import { compareIdentifications, type Identified, scoreIdentifications } from '@sinew/pipeline';
import { percent, print, printTable } from './print.js';

/** The study's results are at a confidence of 99%. */
const SIGNIFICANCE = 0.01;
const MAX_PAIRS_NAMED = 10;

type Scores = ReturnType<typeof scoreIdentifications>;
type Tests = ReturnType<typeof compareIdentifications>;

export interface IdentificationReport extends Scores {
  readonly name: string;
  readonly snrs: (Scores & { snrDb: number })[];
  readonly channels: (Scores & { channel: number })[];
  readonly subjects: (Scores & { subject: string; channels: { channel: number; accuracy: number }[] })[];
  readonly tests: Record<'snrs' | 'subjects' | 'channels', Tests>;
  readonly laterEpisodes: { episode: number; accuracy: number }[];
}

/** Later episodes repeat windows that the treatment has learned from, so the first is the result. */
export const firstEpisodeOf = (found: readonly Identified[]): Identified[] =>
  found.filter(({ episode }) => episode === 1);

export function identificationReportOf(name: string, found: readonly Identified[]): IdentificationReport {
  const first = firstEpisodeOf(found);
  const by = (key: keyof Omit<Identified, 'counts'>, some: readonly Identified[] = first): Map<string, Identified[]> =>
    Map.groupBy(some, (one) => String(one[key]));
  return {
    name,
    ...scoreIdentifications(first),
    snrs: [...by('snrDb').values()].map((own) => ({ snrDb: own[0].snrDb, ...scoreIdentifications(own) })),
    channels: [...by('channel').values()].map((own) => ({ channel: own[0].channel, ...scoreIdentifications(own) })),
    subjects: [...by('subject')].map(([subject, own]) => ({
      subject,
      ...scoreIdentifications(own),
      channels: [...by('channel', own).values()].map((same) => ({
        channel: same[0].channel,
        accuracy: scoreIdentifications(same).accuracy,
      })),
    })),
    tests: {
      snrs: compareIdentifications(by('snrDb')),
      subjects: compareIdentifications(by('subject')),
      channels: compareIdentifications(by('channel')),
    },
    laterEpisodes: [...by('episode', found).values()]
      .slice(1)
      .map((own) => ({ episode: own[0].episode, accuracy: scoreIdentifications(own).accuracy })),
  };
}

export function printIdentification(report: IdentificationReport): void {
  const { snrs, subjects, channels, tests, laterEpisodes } = report;
  printScores('SNR (dB)', [...snrs.map((own) => [own.snrDb, own] as const), ['All', report]], tests.snrs);
  print('');
  printScores(
    'Subject',
    subjects.map((own) => [own.subject, own]),
    tests.subjects,
  );
  print('');
  printScores(
    'Channel',
    channels.map((own) => [own.channel, own]),
    tests.channels,
  );
  for (const { episode, accuracy } of laterEpisodes)
    print(`Episode ${episode}, on the same windows again: ${percent(accuracy)}`);
}

export function printIdentificationSweep(reports: readonly IdentificationReport[], tests: Tests): void {
  printScores(
    'Run',
    reports.map((report) => [report.name, report]),
    tests,
  );
  for (const { name, laterEpisodes } of reports) {
    const last = laterEpisodes.at(-1);
    if (last) print(`${name}, in episode ${last.episode} on the same windows: ${percent(last.accuracy)}`);
  }
}

function printScores(factor: string, rows: readonly (readonly [string | number, Scores])[], tests: Tests): void {
  printTable(
    [factor, ...Object.keys(rows[0][1].classes), 'Mean', 'Median', 'IQR'],
    rows.map(([name, { classes, accuracy, medianAccuracy, interquartileRange }]) => [
      name,
      ...[...Object.values(classes), accuracy, medianAccuracy, interquartileRange].map(percent),
    ]),
  );
  if (!tests) return;
  const { pValue, pairs } = tests;
  const mood = `Mood's median test: p ${pValue < 0.001 ? '< 0.001' : `= ${pValue.toFixed(3)}`}.`;
  if (pValue >= SIGNIFICANCE) {
    print(mood);
    return;
  }
  const differing = pairs
    .filter((pair) => pair.pValue < SIGNIFICANCE)
    .map(({ first, second }) => `${first} and ${second}`);
  const named = differing.length > 0 && differing.length <= MAX_PAIRS_NAMED ? `: ${differing.join('; ')}` : '';
  print(`${mood} By Mann–Whitney at 99%, ${differing.length} of ${pairs.length} pairs differ${named}.`);
}
