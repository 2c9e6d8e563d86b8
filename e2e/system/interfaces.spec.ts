// Holds the commands and the libraries' exports to those of each release.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { describeCommands } from '../../tools/interfaces/commands.js';
import { commandBreaks } from '../compatibility/commands.js';
import { CHECKOUT } from '../compatibility/contracts.js';
import { libraryBreaks } from '../compatibility/libraries.js';
import { folderWith } from '../support/platform.js';

const read = (path) => JSON.parse(readFileSync(join(CHECKOUT, 'e2e/compatibility', path), 'utf8'));
const node = (args) => JSON.parse(execFileSync(process.execPath, args, { cwd: CHECKOUT, maxBuffer: 1 << 26 }));

/** Changes that look like breaks and are none, each with its reason. */
const HARMLESS = [
  // The command chooses by the runs' task, and takes accuracy for classification.
  'sinew compare --metric had the default "accuracy", and has undefined',
];

describe('against each release', () => {
  const releases = readdirSync(join(CHECKOUT, 'e2e/compatibility/fixtures'));
  let current;
  beforeAll(() => void (current = node(['tools/interfaces/describe.js'])));

  it.each(releases)('the commands, arguments and flags of %s still hold', (release) => {
    const breaks = commandBreaks(read(`interfaces/${release}.json`).commands, current.commands);
    expect(breaks.filter((change) => !HARMLESS.includes(change))).toEqual([]);
  });

  it.each(releases)('the library exports of %s still hold', (release) => {
    expect(libraryBreaks(read(`interfaces/${release}.json`), current)).toEqual([]);
  });
});

describe('the check of commands', () => {
  const described = (build) => JSON.parse(JSON.stringify(describeCommands(build(new Command('run')))));
  const format = (...choices) => new Option('--format <name>').choices(choices);
  const before = described((run) =>
    run.argument('[file]').option('--seed <n>', '', '1').option('--json').addOption(format('csv', 'tsv')),
  );

  it('lets them grow', () => {
    const after = described((run) =>
      run
        .argument('[files...]')
        .option('-s, --seed <n>', '', '1')
        .option('--json')
        .option('--new')
        .addOption(format('csv', 'tsv', 'edf')),
    );
    expect(commandBreaks(before, after)).toEqual([]);
  });

  it('names what is lost, changed or demanded', () => {
    const after = described((run) =>
      run.argument('<file>').option('--seed <n>', '', '2').addOption(format('csv')).requiredOption('--out <dir>'),
    );
    expect(commandBreaks(before, after)).toEqual([
      'run argument 1 has become required',
      'run --seed had the default "1", and has "2"',
      'run --json is gone',
      'run --format has fewer choices',
      'run --out has become required',
    ]);
    expect(commandBreaks(before, {})).toEqual(['run is gone']);
  });
});

describe('the check of exports', () => {
  const BEFORE = `
    export interface Options { rate: number; mode?: 'a' | 'b' }
    export class Model { private x = 0; label = ''; predict(rows: Float32Array): number[] { return []; } }
    export declare function fit(options: Options, watch?: (step: { done: number }) => void): Promise<Model>;
    export declare function save(model: Model): void;`;
  const CHANGES = {
    'a new option and choice': ["'b' }", "'b' | 'c'; seed?: number }", []],
    'a new method': ['private x = 0;', 'close(): void {}', []],
    'a wider argument': ['Float32Array', 'ArrayLike<number>', []],
    'a type parameter with a default': ['Options { rate: number', 'Options<Rate = number> { rate: Rate', []],
    'a lost export': ['function save', 'function store', ['save: the value is gone']],
    'a required option': [
      'rate: number;',
      'rate: number; unit: string;',
      ['fit(argument 1).unit: has become required'],
    ],
    'a lost choice': [" | 'b'", '', ['fit(argument 1).mode: cannot be "b"', 'Options.mode: cannot be "b"']],
    'another argument': ['model: Model', 'model: Model, path: string', ['save: needs more arguments']],
    'a result that may be missing': ['Promise<Model>', 'Promise<Model | undefined>', ['fit()[]: may be undefined']],
    'a callback that is told less': ['done: number', 'left: number', ['fit(argument 2)(argument 1).done: is gone']],
  };

  it('tells a number literal from the index of a shape', () => {
    const withShape = (shape) => ({ exports: { limit: { value: '1' } }, types: { 1: shape } });
    expect(libraryBreaks(withShape({ union: ['string'] }), withShape({ union: ['boolean'] }))).toEqual([]);
  });

  const sources = [BEFORE, ...Object.values(CHANGES).map(([from, to]) => BEFORE.replace(from, to))];
  let described;

  beforeAll(() => {
    const folder = folderWith({
      'tsconfig.json': '{ "compilerOptions": { "strict": true, "lib": ["es2020"] } }',
      ...Object.fromEntries(sources.map((source, at) => [`${at}.ts`, source])),
    });
    const values = ['Model', 'fit', 'save', 'store'];
    const libraries = sources.map((_, at) => ({ name: String(at), source: join(folder, `${at}.ts`), values }));
    const script = `import { describeLibraries } from './tools/interfaces/libraries.js';
      console.log(JSON.stringify(describeLibraries(...JSON.parse(process.argv[1]))));`;
    const { exports, types } = node(['--input-type=module', '--eval', script, JSON.stringify([folder, libraries])]);
    described = libraries.map(({ name }) => {
      const own = Object.entries(exports).filter(([key]) => key.startsWith(`sinew/${name} `));
      return { types, exports: Object.fromEntries(own.map(([key, entry]) => [key.split(' ')[1], entry])) };
    });
  });

  it.each(Object.keys(CHANGES).map((name, at) => [name, at + 1]))('judges %s', (name, at) => {
    expect(libraryBreaks(described[0], described[at])).toEqual(CHANGES[name][2]);
  });
});

describe('npm run baselines', () => {
  it.each([
    ['is listed as released, with no tag', { '1.2.3': 'abcdef0' }, 'other'],
    ['is tagged, and not listed', {}, 'v1.2.3'],
  ])('refuses a version that %s', (_, releases, tag) => {
    const kept = ['e2e/compatibility/fixtures/1.2.3/openapi.json', 'e2e/compatibility/interfaces/1.2.3.json'];
    const cwd = folderWith({
      'package.json': '{ "version": "1.2.3" }',
      'e2e/compatibility/releases.json': JSON.stringify(releases),
      ...Object.fromEntries(kept.map((path) => [path, 'released'])),
    });
    const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8' }).trim();
    git('init', '--quiet');
    git('update-ref', `refs/tags/${tag}`, git('hash-object', '-w', 'package.json'));

    const script = join(CHECKOUT, 'tools/write-baselines.js');
    const { status, stderr } = spawnSync(process.execPath, [script], { cwd, encoding: 'utf8' });
    expect(stderr).toContain('1.2.3 has been released, so its baselines must stay.');
    expect(status).toBe(1);
    expect(kept.map((path) => readFileSync(join(cwd, path), 'utf8'))).toEqual(['released', 'released']);
  });
});
