import type { MethodSpec } from '@sinew/core';
import { floatLiteral } from '../literals.js';
import type { Program } from '../program.js';

/** One channel's feature in C, where `x` is its window of `N` samples. */
export interface Formula {
  /** Of part `k`, where the feature has several. */
  readonly value: string;
  readonly parts?: number;
  /** Statements that run once for the channel. */
  readonly before?: readonly string[];
  readonly multiplicationsPerSample?: number;
}

type FormulaEmitter = (spec: MethodSpec, program: Program) => Formula;

const plain =
  (value: string, multiplicationsPerSample = 0): FormulaEmitter =>
  () => ({ value, multiplicationsPerSample });

const thresholdOf = ({ threshold }: MethodSpec, otherwise: string): string =>
  typeof threshold === 'number' ? floatLiteral(threshold) : otherwise;

/** Takes a moment in standard deviations of N to one in those of N − 1, where the options ask for that. */
const sampleFactorOf = ({ sample }: MethodSpec, { window }: Program, order: number): string =>
  sample ? ` * ${floatLiteral((1 - 1 / window) ** (order / 2))}` : '';

function autoregression(spec: MethodSpec, program: Program, isCepstral: boolean): Formula {
  const order = Number(spec.order);
  const coefficients = program.scratch(order);
  const work = program.scratch(Math.max(order, 2 * program.window));
  const before = [`burg(x, ${order}, ${coefficients.start}, ${work.start});`];
  if (isCepstral) before.push(`cepstrum(${coefficients.start}, ${order}, ${work.start});`);
  const value = (isCepstral ? work : coefficients).at('k');
  return { value, parts: order, before, multiplicationsPerSample: 5 * order };
}

const SECOND_GAP = 'moment_gap(x, sum_step_squares(x))';
const FOURTH_GAP = 'moment_gap(x, sum_bend_squares(x))';
const ACTIVITY = 'sum_deviations(x) / N';
const STEP_POWER = 'sum_step_squares(x) / (N - 1)';

/** The features of one channel by itself. */
export const formulas: Readonly<Record<string, FormulaEmitter | undefined>> = {
  MAV: plain('sum_sizes(x) / N'),
  IAV: plain('sum_sizes(x)'),
  RMS: plain('sqrtf(sum_squares(x) / N)', 1),
  ISD: plain('sum_squares(x)', 1),
  MSR: plain('sum_roots(x) / N'),
  MLK: plain('log_size(sum_sizes(x)) / N'),
  LS: plain('sum_pair_distances(x) / N / (N - 1)'),
  LD: plain('log_detector(x)', 1),
  MAV1: plain('sum_middle_sizes(x) / N', 1),
  MAV2: plain('sum_tapered_sizes(x) / N', 3),
  MAVPARTS: ({ parts }) => ({ value: `part_size(x, k, N / ${Number(parts)})`, parts: Number(parts) }),
  MAVSLP: ({ parts }) => ({
    value: `part_size(x, k + 1, N / ${Number(parts)}) - part_size(x, k, N / ${Number(parts)})`,
    parts: Number(parts) - 1,
  }),
  MPK: plain('peak_of(x)'),
  TM: ({ order }) => ({ value: `sum_powers(x, ${Number(order)}) / N`, multiplicationsPerSample: Number(order) }),
  MYOP: (spec) => ({ value: `count_reaching(x, ${thresholdOf(spec, 'sum_sizes(x) / N')}) / N` }),
  TKE: plain('sum_energies(x) / (N - 2)', 2),

  WL: plain('sum_step_sizes(x)'),
  ZC: (spec) => ({ value: `count_crossings(x, ${thresholdOf(spec, '0')})`, multiplicationsPerSample: 1 }),
  SSC: (spec) => ({ value: `count_turns(x, ${thresholdOf(spec, '0')})`, multiplicationsPerSample: 1 }),
  WAMP: (spec) => ({ value: `count_steps(x, ${thresholdOf(spec, 'sum_sizes(x) / (2 * N)')})` }),
  MAVFD: plain('sum_step_sizes(x) / (N - 1)'),
  MAVSD: plain('sum_bend_sizes(x) / (N - 2)'),
  DASDV: plain(`sqrtf(${STEP_POWER})`, 1),
  MFL: plain(`log_size(sum_step_squares(x)) * ${floatLiteral(Math.LOG10E / 2)}`, 1),
  MDIFF: plain('sum_step_squares(x) / N', 1),
  COR: plain('ratio(ratio(sum_step_squares(x), sum_bend_squares(x)), sum_squares(x))', 3),

  MEAN: plain('mean_of(x)'),
  VAR: plain('sum_deviations(x) / (N - 1)', 1),
  SD: plain('sqrtf(sum_deviations(x) / (N - 1))', 1),
  SKEW: (spec, program) => ({
    value: `standard_moment(x, 3)${sampleFactorOf(spec, program, 3)}`,
    multiplicationsPerSample: 4,
  }),
  KURT: (spec, program) => ({
    value: `standard_moment(x, 4)${sampleFactorOf(spec, program, 4)}${spec.excess ? ' - 3' : ''}`,
    multiplicationsPerSample: 5,
  }),

  M0: plain('zeroth_moment(x)', 1),
  M2: plain(`zeroth_moment(x) + ${SECOND_GAP}`, 3),
  M4: plain(`zeroth_moment(x) + ${FOURTH_GAP}`, 3),
  SPARSI: plain(`-(${SECOND_GAP} + ${FOURTH_GAP}) / 2`, 4),
  IRF: plain('moment_ratio(x, sum_step_squares(x)) - moment_ratio(x, sum_bend_squares(x)) / 2', 4),
  WLF: plain('log_size(ratio(sum_step_sizes(x), sum_bend_sizes(x)))'),
  PAP: plain('sqrtf(sum_squares(x) * ratio(sum_step_squares(x), sum_bend_squares(x)))', 3),
  MZP: plain('sqrtf(sum_squares(x) * ratio(sum_bend_squares(x), sum_step_squares(x)))', 3),
  ACT: plain(ACTIVITY, 1),
  MOB: plain(`sqrtf(ratio(${STEP_POWER}, ${ACTIVITY}))`, 2),
  COMP: plain(`ratio(sqrtf(sum_bend_squares(x) / (N - 2)) * sqrtf(${ACTIVITY}), ${STEP_POWER})`, 3),

  AR: (spec, program) => autoregression(spec, program, false),
  CC: (spec, program) => autoregression(spec, program, true),
};
