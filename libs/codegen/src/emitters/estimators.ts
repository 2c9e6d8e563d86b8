import type { Activation, Forest, Layer, Scaling } from '@sinew/kernels';
import { classifiers, regressors } from '@sinew/learning';
import { floatLiteral } from '../literals.js';
import { type Program, refusal, type Vector } from '../program.js';
import { emittersByState } from './by-state.js';
import { emitColumns, emitDense, emitLayers, emitMap, emitScaling } from './layers.js';

/** Writes the probability of each class, or the value of each target, to `output`. It leaves `input` as it is. */
type EstimatorEmitter<State = never> = (program: Program, state: State, input: Vector, output: Vector) => void;

export type EstimatorKind = 'classifier' | 'regressor';

interface Network extends Scaling {
  readonly layers: readonly Layer[];
  readonly activation: Activation;
}

interface Quadratic {
  readonly scales: Float64Array;
  readonly gaussians: readonly { centre: Float64Array; whitener: Float32Array; bias: number }[];
}

interface Machines extends Scaling {
  readonly kernel: 'linear' | 'polynomial' | 'rbf';
  readonly degree: number;
  readonly multiclass: string;
  readonly parts: readonly Layer[][];
  readonly slope: number;
}

interface Member {
  readonly type: string;
  readonly state: unknown;
  readonly columns?: Int32Array;
}

interface Blend {
  readonly discriminant: Network;
  readonly quadratic: Quadratic;
  readonly margin: Machines;
  readonly wide?: Network;
  readonly deep?: { readonly columns: Int32Array; readonly network: Network };
  readonly trees?: Forest;
  readonly plain?: Network;
}

function apply(program: Program, routine: 'clear' | 'softmax' | 'make_sum_one', values: Vector): void {
  program.add('estimate', `${routine}(${values.start}, ${values.length});`, routine === 'clear' ? 0 : values.length);
}

function addScaled(program: Program, part: Vector, weight: number, sum: Vector): void {
  const call = `add_scaled(${part.start}, ${part.length}, ${floatLiteral(weight)}, ${sum.start});`;
  program.add('estimate', call, part.length);
}

const networkScores: EstimatorEmitter<Network> = (program, state, input, output) =>
  emitLayers(program, state.layers, state.activation, emitScaling(program, 'estimate', state, input), output);

const network: EstimatorEmitter<Network> = (program, state, input, output) => {
  networkScores(program, state, input, output);
  apply(program, 'softmax', output);
};

const quadratic: EstimatorEmitter<Quadratic> = (program, { scales, gaussians }, input, output) => {
  const whitened = program.scratch(input.length);
  gaussians.forEach(({ centre, whitener, bias }, k) => {
    program.withScratch(() => {
      const offsets = emitScaling(program, 'estimate', { means: centre, scales }, input);
      emitDense(program, 'estimate', { weights: whitener, biases: new Float32Array(input.length) }, offsets, whitened);
    });
    const square = `dot(${whitened.start}, ${whitened.start}, ${input.length})`;
    program.add('estimate', `${output.at(k)} = ${floatLiteral(bias)} - ${square} / 2;`, input.length);
  });
  apply(program, 'softmax', output);
};

const machines: EstimatorEmitter<Machines> = (program, state, input, output) => {
  const { kernel, degree, multiclass, parts, slope } = state;
  const between = kernel === 'rbf' ? 'gaussian' : kernel === 'linear' ? 'identity' : { degree };
  const scaled = emitScaling(program, 'estimate', state, input);
  const sums = program.scratch(parts.length ** 2);
  const rows = parts.map((_, k) => sums.slice(k * parts.length, parts.length));
  parts.forEach((layers, k) => program.withScratch(() => emitLayers(program, layers, between, scaled, rows[k])));
  if (multiclass === 'one-against-all') {
    apply(program, 'clear', output);
    for (const row of rows) addScaled(program, row, slope / 2, output);
    apply(program, 'softmax', output);
  } else {
    const call = `couple_pairs(${sums.start}, ${parts.length}, ${floatLiteral(slope)}, ${output.start});`;
    program.add('estimate', call, sums.length);
  }
};

const forest: EstimatorEmitter<Forest> = (program, trees, input, output) => {
  const parameters = [
    input.start,
    program.table('roots', trees.roots, 'int32_t'),
    trees.roots.length,
    program.table('columns', trees.columns, 'int32_t'),
    program.table('thresholds', trees.thresholds),
    program.table('links', trees.links, 'int32_t'),
    program.table('outputs', trees.shareClasses, 'uint16_t'),
    program.table('shares', trees.shares),
    output.start,
  ];
  apply(program, 'clear', output);
  program.add('estimate', `add_trees(${parameters.join(', ')});`);
  if (trees.roots.length > 1) emitMap(program, output, (sum) => `${sum} / ${trees.roots.length}`, 1);
};

const boosting: EstimatorEmitter<{ algorithm: string; rounds: { tree: Forest; weight: number }[] }> = (
  program,
  { algorithm, rounds },
  input,
  output,
) => {
  const votes = program.scratch(output.length);
  apply(program, 'clear', output);
  for (const { tree, weight } of rounds) {
    forest(program, tree, input, votes);
    const winner = output.at(`index_of_largest(${votes.start}, ${votes.length})`);
    if (algorithm === 'samme') program.add('estimate', `${winner} += ${floatLiteral(weight)};`);
    else addScaled(program, votes, weight, output);
  }
  apply(program, 'make_sum_one', output);
};

/** The weighted sum of the members' outputs, each of which `prepare` may change first. */
function emitSum(
  program: Program,
  kind: EstimatorKind,
  members: readonly (Member & { readonly weight: number; readonly input: Vector })[],
  output: Vector,
  prepare?: (part: Vector) => void,
): void {
  const part = program.scratch(output.length);
  apply(program, 'clear', output);
  for (const { columns, weight, input, ...member } of members) {
    program.withScratch(() => {
      emitEstimator(program, kind, member, columns ? emitColumns(program, 'estimate', columns, input) : input, part);
    });
    prepare?.(part);
    addScaled(program, part, weight, output);
  }
}

const voting: EstimatorEmitter<{ members: Member[]; weights?: number[] }> = (program, state, input, output) => {
  const members = state.members.map((member, at) => ({ ...member, input, weight: state.weights?.[at] ?? 1 }));
  emitSum(program, 'classifier', members, output);
  apply(program, 'make_sum_one', output);
};

const average: EstimatorEmitter<Member[]> = (program, state, input, output) => {
  const members = state.map((member) => ({ ...member, input, weight: 1 / state.length }));
  emitSum(program, 'regressor', members, output);
};

/** The weights, and the 0.01 that keeps a member from having a veto, are those of the classifier `blend`. */
const blend: EstimatorEmitter<Blend> = (program, state, input, output) => {
  const scores = program.scratch(output.length);
  program.withScratch(() => networkScores(program, state.discriminant, input, scores));
  const members = [
    { type: 'qda', state: state.quadratic, input: scores, weight: 1 },
    { type: 'svm', state: state.margin, input: scores, weight: 1 },
    { type: 'mlp', state: state.wide, input, weight: 1 },
    { type: 'mlp', state: state.deep?.network, columns: state.deep?.columns, input, weight: 1 },
    { type: 'extra-trees', state: state.trees, input, weight: 2 },
    { type: 'lda', state: state.plain, input, weight: 0.5 },
  ].filter((member) => member.state);
  const total = members.reduce((sum, { weight }) => sum + weight, 0);
  emitSum(program, 'classifier', members, output, (part) => emitMap(program, part, (p) => `logf(${p} + 0.01f)`));
  emitMap(program, output, (sum) => `larger(0, expf(${sum} / ${floatLiteral(total)}) - 0.01f)`, 1);
  apply(program, 'make_sum_one', output);
};

export const estimatorEmitterOf: Record<EstimatorKind, (name: string) => EstimatorEmitter | undefined> = {
  classifier: emittersByState<EstimatorEmitter>(classifiers, {
    mlp: network,
    qda: quadratic,
    svm: machines,
    tree: forest,
    adaboost: boosting,
    'soft-voting': voting,
    'random-subspace': voting,
    blend,
  }),
  regressor: emittersByState<EstimatorEmitter>(regressors, { mlp: networkScores, 'random-forest': forest, average }),
};

export function emitEstimator(
  program: Program,
  kind: EstimatorKind,
  { type, state }: Member,
  input: Vector,
  output: Vector,
): void {
  const emit = estimatorEmitterOf[kind](type);
  const cure = `Use ${kind === 'classifier' ? 'lda, qda, svm' : 'ridge'}, mlp or trees in its place`;
  if (!emit) throw refusal(program.place, `${kind} "${type}"`, cure);
  program.add('estimate', `/* ${type} */`);
  program.withScratch(() => emit(program, state as never, input, output));
}
