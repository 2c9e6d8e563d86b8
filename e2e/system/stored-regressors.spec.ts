// A regressor's baseline has its values after the label and the confidence, which say nothing of it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectClose } from '@sinew/core/testing';
import { Model } from '@sinew/pipeline';
import { CHECKOUT } from '../compatibility/contracts.js';

const FIXTURES = join(CHECKOUT, 'e2e/compatibility/fixtures');

const regressors = readdirSync(FIXTURES).flatMap((release) => {
  const { signal, predictions } = JSON.parse(readFileSync(join(FIXTURES, release, 'models.json'), 'utf8'));
  return Object.entries(predictions)
    .map(([name, rows]) => ({ release, name, signal, values: rows.flatMap((row) => row.slice(2)) }))
    .filter(({ values }) => values.length > 0);
});

it.each(regressors)('$name of $release predicts the values that it did', async ({ release, name, signal, values }) => {
  const model = await Model.fromBytes(readFileSync(join(FIXTURES, release, 'models', `${name}.sinew`)), name);
  const now = model.predict(signal.map((channel) => Float32Array.from(channel)));
  expectClose(
    now.flatMap((prediction) => [...prediction.values]),
    values,
    { absolute: 1e-4 },
  );
});
