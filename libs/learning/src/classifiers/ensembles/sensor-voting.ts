import {
  bestColumn,
  createMatrix,
  InputError,
  listOf,
  type Matrix,
  type MethodSpec,
  type Random,
  stackRows,
} from '@sinew/core';
import { z } from 'zod';
import { type Classifier, defineClassifier, type TrainingSet } from '../../estimator.js';
import { normaliseRows, softmaxOfRows } from '../../numerics/probabilities.js';
import { takeRows, takeTraining } from '../../rows.js';
import { validationFolds } from '../../validation.js';
import { type Member, type Members, memberSchema } from './members.js';

const FOLDS = 4;
/** What the sensors' joint evidence adds to the votes in all. It is less than one vote, so it decides only ties. */
const TIE_BREAK = 0.5;

const tiesOption = z.enum(['evidence', 'first']).default('evidence');
type Ties = z.output<typeof tiesOption>;

export const sensorVoting = (members: Members): Classifier =>
  defineClassifier({
    name: 'sensor-voting',
    summary: "A classifier for each channel, on that channel's features alone, and a plurality vote.",
    version: members.version(1),
    options: z.object({
      member: members.spec.prefault('lda'),
      sensors: z
        .union([z.enum(['all', 'select']), z.array(z.int().min(1)).min(1)])
        .default('all')
        .describe('The channels that vote, from 1. `select` chooses them by validation inside the training part'),
      ties: tiesOption.describe('A tie goes to the class with the greatest summed log probability, or to the first'),
    }),
    state: z.object({
      voters: z.array(memberSchema.extend({ sensor: z.int().min(1) })).min(1),
      ties: tiesOption,
    }),
    async fit(training, { member, sensors, ties }, random) {
      const fit = (rows: TrainingSet, sensor: number): Promise<Member> =>
        members.fit(member, rows, random, columnsOf(training, sensor));
      const all = sensorsOf(training);
      const unknown = Array.isArray(sensors) ? sensors.find((sensor) => !all.includes(sensor)) : undefined;
      if (unknown !== undefined) {
        const problem = `channel ${unknown} has no feature of its own. Choose from: ${listOf(all.map(String))}.`;
        throw new InputError('sensor-voting, sensors', problem);
      }
      const chosen =
        sensors === 'all'
          ? all
          : sensors === 'select'
            ? await select(members, member, training, ties, random)
            : sensors;
      const voters = [];
      for (const sensor of new Set(chosen)) voters.push({ ...(await fit(training, sensor)), sensor });
      return { voters, ties };
    },
    async load({ voters, ties }) {
      const fitted = await Promise.all(voters.map((voter) => members.load(voter)));
      return {
        predict: (features) =>
          probabilitiesOf(fitted.map((voter) => ballotOf(voter.predict(features), ties)).reduce(added)),
      };
    },
  });

function sensorsOf({ columns }: TrainingSet): number[] {
  const sensors = new Set(columns.flatMap(({ channels }) => (channels.length === 1 ? [channels[0] + 1] : [])));
  if (sensors.size > 0) return [...sensors].sort((a, b) => a - b);
  throw new InputError(
    'sensor-voting',
    'every column mixes channels. Give it features such as RMS, and no pca before it.',
  );
}

function columnsOf({ columns }: TrainingSet, sensor: number): number[] {
  return [...columns.keys()].filter((j) => columns[j].channels.length === 1 && columns[j].channels[0] + 1 === sensor);
}

/** For each row and class, the votes of some sensors, and what decides their ties: their summed log probabilities, or nothing. */
interface Tally {
  readonly votes: Matrix;
  readonly evidence?: Float64Array;
}

function ballotOf(answer: Matrix, ties: Ties): Tally {
  const votes = createMatrix(answer.rows, answer.columns);
  for (let row = 0; row < answer.rows; row++) votes.data[row * answer.columns + bestColumn(answer, row)] = 1;
  const evidence = ties === 'evidence' ? new Float64Array(answer.data.length) : undefined;
  for (let at = 0; evidence && at < evidence.length; at++) evidence[at] = Math.log(answer.data[at] + 1e-30);
  return { votes, evidence };
}

function added(a: Tally, b: Tally): Tally {
  const [data, evidence] = [a.votes.data.slice(), a.evidence?.slice()];
  for (let at = 0; at < data.length; at++) data[at] += b.votes.data[at];
  for (let at = 0; evidence && b.evidence && at < data.length; at++) evidence[at] += b.evidence[at];
  return { votes: { ...a.votes, data }, evidence };
}

/** It overwrites the tally. */
function probabilitiesOf({ votes, evidence }: Tally): Matrix {
  const shares = evidence && softmaxOfRows(evidence, votes.columns).data;
  for (let at = 0; shares && at < shares.length; at++) votes.data[at] += TIE_BREAK * shares[at];
  return normaliseRows(votes);
}

/** How many rows the vote gets right. */
function hitsOf({ votes: { columns, data }, evidence }: Tally, labels: readonly number[]): number {
  let hits = 0;
  for (let row = 0, first = 0; row < labels.length; row++, first += columns) {
    let best = first;
    for (let at = first + 1; at < first + columns; at++)
      if (data[at] > data[best] || (evidence && data[at] === data[best] && evidence[at] > evidence[best])) best = at;
    hits += Number(best - first === labels[row]);
  }
  return hits;
}

/** Adds the most helpful sensor until all are in, and keeps the set that voted best on held-out rows: the larger on a tie. */
async function select(
  members: Members,
  spec: MethodSpec,
  training: TrainingSet,
  ties: Ties,
  random: Random,
): Promise<number[]> {
  const [sensors, folds] = [sensorsOf(training), validationFolds(training, FOLDS)];
  if (folds.length === 0) return sensors;
  const parts = sensors.map((): Matrix[] => []);
  for (const { train, test } of folds) {
    const [rows, heldOut] = [takeTraining(training, train), takeRows(training.features, test)];
    for (const [at, sensor] of sensors.entries()) {
      const voter = await members.load(await members.fit(spec, rows, random, columnsOf(training, sensor)));
      parts[at].push(voter.predict(heldOut));
    }
  }
  const ballots = parts.map((own) => ballotOf(stackRows(own, training.classes), ties));
  const labels = folds.flatMap(({ test }) => Array.from(test, (row) => training.labels[row]));
  const order: number[] = [];
  let [best, tally] = [{ hits: 0, count: 0 }, undefined as Tally | undefined];
  while (order.length < sensors.length) {
    const next = ballots
      .flatMap((ballot, at) => (order.includes(at) ? [] : { at, tally: tally ? added(tally, ballot) : ballot }))
      .map((tried) => ({ ...tried, hits: hitsOf(tried.tally, labels) }))
      .reduce((a, b) => (b.hits > a.hits ? b : a));
    order.push(next.at);
    tally = next.tally;
    if (next.hits >= best.hits) best = { hits: next.hits, count: order.length };
  }
  return sensors.filter((_, at) => order.indexOf(at) < best.count);
}
