import { fitRegressor, tableOf } from '../testing/tables.js';

const column = (...values: number[]) => ({ rows: values.length, columns: 1, data: Float32Array.from(values) });

it('gives the mean target of the nearest rows', async () => {
  const training = { ...tableOf([[0], [1], [10]], [0, 0, 0]), targets: column(2, 4, 100) };
  const { predict } = await fitRegressor({ type: 'knn', neighbours: 2 }, training);
  expect([...predict(column(0.4, 9)).data]).toEqual([3, 52]);
});
