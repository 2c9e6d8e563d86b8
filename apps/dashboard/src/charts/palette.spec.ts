import { labelColours } from './palette.js';

it('gives each of a hundred classes, and rest, a colour of its own', () => {
  const labels = ['rest', ...Array.from({ length: 100 }, (_, at) => `grip ${at}`)];
  expect(new Set(labels.map(labelColours(labels))).size).toBe(101);
});
