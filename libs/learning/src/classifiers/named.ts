// The 33 presets of MATLAB's Classification Learner that Pires (2023) compares, as settings of our classifiers.
import { type Registry, withDefaults } from '@sinew/core';
import type { Classifier } from '../estimator.js';

type Settings = Readonly<Record<string, unknown>>;

const EMPIRICAL = { shrinkage: 0, priors: 'empirical' };
const BOOSTED = { algorithm: 'm2', trees: 30, mostSplits: 20, learningRate: 0.1 };
const RAW_HINGE = { kernel: 'linear', gamma: 1, standardize: false };
const network = (...hidden: number[]): Settings => ({
  hidden,
  solver: 'lbfgs',
  epochs: 1000,
  penalty: 0,
  tolerance: 1e-6,
});

const NAMED: readonly (readonly [name: string, base: string, settings: Settings])[] = [
  ['fine-tree', 'tree', { mostSplits: 100, fewestToSplit: 10 }],
  ['medium-tree', 'tree', { mostSplits: 20, fewestToSplit: 10 }],
  ['coarse-tree', 'tree', { mostSplits: 4, fewestToSplit: 10 }],
  ['linear-discriminant', 'lda', EMPIRICAL],
  ['quadratic-discriminant', 'qda', EMPIRICAL],
  ['efficient-logistic-regression', 'logistic', { iterations: 1000, standardize: false }],
  ['efficient-linear-svm', 'svm', RAW_HINGE],
  ['gaussian-naive-bayes', 'naive-bayes', { density: 'gaussian' }],
  ['kernel-naive-bayes', 'naive-bayes', { density: 'kernel' }],
  ['linear-svm', 'svm', { kernel: 'linear' }],
  ['quadratic-svm', 'svm', { kernel: 'polynomial', degree: 2 }],
  ['cubic-svm', 'svm', { kernel: 'polynomial', degree: 3 }],
  ['fine-gaussian-svm', 'svm', { width: 0.25 }],
  ['medium-gaussian-svm', 'svm', { width: 1 }],
  ['coarse-gaussian-svm', 'svm', { width: 4 }],
  ['fine-knn', 'knn', { neighbours: 1 }],
  ['medium-knn', 'knn', { neighbours: 10 }],
  ['coarse-knn', 'knn', { neighbours: 100 }],
  ['cosine-knn', 'knn', { neighbours: 10, metric: 'cosine' }],
  ['cubic-knn', 'knn', { neighbours: 10, metric: 'cubic' }],
  ['weighted-knn', 'knn', { neighbours: 10, weights: 'squared-inverse' }],
  ['boosted-trees', 'adaboost', BOOSTED],
  ['rusboosted-trees', 'adaboost', { ...BOOSTED, undersample: true }],
  ['bagged-trees', 'random-forest', { trees: 30 }],
  ['subspace-discriminant', 'random-subspace', { member: { type: 'lda', ...EMPIRICAL } }],
  ['subspace-knn', 'random-subspace', { member: { type: 'knn', neighbours: 1, standardize: false } }],
  ['narrow-network', 'mlp', network(10)],
  ['medium-network', 'mlp', network(25)],
  ['wide-network', 'mlp', network(100)],
  ['bilayered-network', 'mlp', network(10, 10)],
  ['trilayered-network', 'mlp', network(10, 10, 10)],
  ['svm-kernel', 'random-features', { member: { type: 'svm', ...RAW_HINGE }, standardize: false }],
  ['logistic-regression-kernel', 'random-features', { standardize: false }],
];

/** Each is its base with other defaults, so every option can still be set or searched. */
export function namedClassifiers(bases: Registry<Classifier>): Classifier[] {
  return NAMED.map(([name, type, settings]) => {
    const base = bases.get(type);
    const summary = `\`${type}\` with ${JSON.stringify(settings).replaceAll('"', '').replace(/[:,]/g, '$& ')}.`;
    return { ...base, name, summary, options: withDefaults(base.options, settings) };
  });
}
