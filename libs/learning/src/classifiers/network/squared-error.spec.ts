import { createMatrix, Random } from '@sinew/core';
import { Layers } from '@sinew/kernels';
import { fitNetwork, mlpOptions } from './mlp.js';

function fitted(formula, options) {
  const random = new Random(1);
  const features = createMatrix(400, 2);
  const targets = createMatrix(400, 2);
  for (let row = 0; row < 400; row++) {
    const inputs = [random.uniform(-1, 1), random.uniform(-1, 1)];
    features.data.set(inputs, 2 * row);
    targets.data.set(formula(...inputs), 2 * row);
  }
  const network = fitNetwork({ features, targets }, mlpOptions.parse(options), random);
  const layers = new Layers(network, network.layers, network.activation);
  return (x, y) => [...layers.apply({ rows: 1, columns: 2, data: Float32Array.of(x, y) }).data];
}

test('with no hidden layer, the squared error recovers a linear map', () => {
  const predict = fitted((x, y) => [2 * x - y + 3, y / 2], { hidden: [], solver: 'lbfgs', penalty: 0 });
  expect(predict(4, 2)).toEqual([expect.closeTo(9, 2), expect.closeTo(1, 2)]);
});

test('with a hidden layer, it learns a product and a size', () => {
  const options = { hidden: [32], batchSize: 32, learningRate: 0.01, tolerance: 0, validationFraction: 0.1 };
  const predict = fitted((x, y) => [x * y, Math.abs(x)], options);
  expect(predict(-0.6, 0.5)).toEqual([expect.closeTo(-0.3, 1), expect.closeTo(0.6, 1)]);
});
