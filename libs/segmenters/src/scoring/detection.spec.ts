import { detectionOf } from './detection.js';

const stretch = (label: string, start: number, end: number) => ({ label, start, end, repetition: '1' });
const labels = [stretch('fist', 0, 10), stretch('rest', 10, 20), stretch('open', 20, 30), stretch('fist', 40, 50)];

it('counts the labelled movements that no segment of their label overlaps', () => {
  const recordings = [
    { labels, restLabel: 'rest', segments: [stretch('fist', 2, 4), stretch('fist', 6, 22)] },
    { labels, restLabel: 'rest', segments: [] },
  ];
  expect(detectionOf({ from: 'mtd2' }, recordings)).toEqual({ labelledMovements: 6, missedMovements: 5 });
  expect(detectionOf({ from: 'labels' }, recordings)).toBeUndefined();
});
