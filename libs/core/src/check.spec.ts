import { z } from 'zod';
import { check } from './check.js';
import { Registry } from './registry.js';
import { parseYaml } from './yaml.js';

const method = (name, options) => ({ name, summary: name, version: 1, options: z.object(options) });
const registry = new Registry('filter', [
  method('highpass', { cutoffHz: z.number(), order: z.int().default(4) }),
  method('rectify', {}),
]);
const schema = z.strictObject({
  filters: z.array(registry.schema),
  labels: z.record(z.string(), z.string()).optional(),
});

function read(text) {
  const { value, place } = parseYaml(text, 'e.yaml');
  return check(schema, value, place);
}

it('takes a method by its bare name, and fills in defaults', () => {
  expect(read('filters: [rectify, {type: highpass, cutoffHz: 20}]').filters).toEqual([
    { type: 'rectify' },
    { type: 'highpass', cutoffHz: 20, order: 4 },
  ]);
});

it('keeps keys as they were written', () => {
  expect(read('filters: []\nlabels: {01: fist, 2.0: open}').labels).toEqual({ '01': 'fist', '2.0': 'open' });
});

it.each([
  ['filters:\n  - type: highpas', 'e.yaml, line 2, filters[0].type: "highpas" is not known. Did you mean "highpass"?'],
  ['filters: [wavelet]', 'e.yaml, line 1, filters[0].type: "wavelet" is not known. Choose from: highpass, rectify.'],
  [
    'filters:\n  - type: highpass\n    cutoffHz: 20\n    ordr: 2',
    'e.yaml, line 4, filters[0]: unknown option "ordr". Did you mean "order"?',
  ],
  ['filters:\n  - type: highpass', 'e.yaml, line 2, filters[0].cutoffHz: missing; give a number.'],
  [
    'filters:\n  - type: highpass\n    cutoffHz: 20 Hz',
    'e.yaml, line 3, filters[0].cutoffHz: "20 Hz" is not a number.',
  ],
  ['filters: []\nfilters: []', 'e.yaml, line 2: not valid YAML'],
])('names the line, the cause and the cure in %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('keeps keys, and numbers with a leading zero, as they were written', () => {
  const { value } = parseYaml('labels: { 1: a, 01: b, 1.0: c }\rsessions: [01, 1, 0.5, 0]', 'e.yaml');
  expect(value).toEqual({ labels: { 1: 'a', '01': 'b', '1.0': 'c' }, sessions: ['01', 1, 0.5, 0] });
  expect(() => parseYaml('1: a\n"1": b', 'e.yaml')).toThrow('line 2');
});

it.each([
  [z.string().min(1), '', 'is empty. Give some text, or leave it out.'],
  [z.string().max(2), 'abc', 'has 3 characters. Give at most 2.'],
  [z.array(z.int()).min(2), [1], 'lists 1 item. Give at least 2.'],
  [z.tuple([z.int(), z.int()]), [1, 2, 3], 'lists 3 items. Give at most 2.'],
  [z.number().positive(), 0, '0 is too low. It must be above 0.'],
  [z.int().max(8), 9, '9 is too high. It must be at most 8.'],
  [z.int().multipleOf(4), 6, '6 is not a multiple of 4, such as 8.'],
  [z.number().lt(1).positive(), 'half', '"half" is not a number. For example: 0.5'],
  [z.number(), null, 'missing; give a number. For example: 1'],
  [z.union([z.int().min(1), z.string()]), [3], '[3] is not a whole number or text, such as 1.'],
  [
    z.array(z.object({ source: z.int(), kind: z.string().optional() })),
    'all',
    '"all" is not a list. For example: [{ source: 1 }]',
  ],
  [z.iso.datetime(), 'today', '"today" is not a date and time, such as 2027-06-30T12:00:00Z.'],
  [z.string().regex(/^\w+$/), 'a b', '"a b" holds characters that are not allowed here.'],
  [z.record(z.string().max(1), z.int()), { ab: 1 }, 'has 2 characters. Give at most 1.'],
  [z.array(z.int()).refine(() => false), [], 'its parts are missing or do not fit together.'],
])('says what was expected in words of its own, case %#', (own, value, message) => {
  expect(() => check(own, value, 'key')).toThrow(`: ${message}`);
});
