// Installs the package as a user would, outside the checkout and with no compiler to be found. It needs the npm registry.
import { execFile } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { sharedPath } from '@sinew/core/testing';
import { NODE_PACKAGES } from '../../bin/node-runtime.js';
import { EXPERIMENT, folderWith, newSite, syntheticFolder } from '../support/platform.js';
import { ORDINARY_USER } from '../support/programs.js';
import { cleanEnv, startSinew } from '../support/serve.js';
import { zipOf } from '../support/workload.js';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const LONG_MS = 1_800_000;

const compilers = ['cc', 'c++', 'gcc', 'g++', 'clang', 'make'];
const noCompilers = folderWith(Object.fromEntries(compilers.map((name) => [name, '#!/bin/sh\nexit 127\n'])));
for (const name of compilers) chmodSync(join(noCompilers, name), 0o755);

/** The user's own Node, and nothing that npm or the checkout has put in the tests' environment. */
const env = {
  ...Object.fromEntries(
    Object.entries(cleanEnv()).filter(
      ([name]) => !/^npm_(package|lifecycle|command|config_ignore_scripts|config_local_prefix)/.test(name),
    ),
  ),
  PATH: [noCompilers, ...process.env.PATH.split(delimiter).filter((path) => !path.includes(`${sep}node_modules`))].join(
    delimiter,
  ),
  // Prisma, a tool of the build, would try to download an engine that Sinew never runs.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
  SCARF_ANALYTICS: 'false',
};

async function run(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
}

/** Any user may read what is in it. */
const lab = mkdtempSync(join(tmpdir(), 'sinew étude '));
chmodSync(lab, 0o755);
afterAll(() => rmSync(lab, { recursive: true }), LONG_MS);

async function installed(name, ...source) {
  const project = join(lab, name);
  mkdirSync(project);
  await run(project, 'npm', 'install', '--prefix', project, '--no-audit', '--prefer-offline', ...source);
  return project;
}

async function tarball() {
  const destination = folderWith();
  await run(CHECKOUT, 'npm', 'pack', '--pack-destination', destination);
  expect(readdirSync(destination)).toEqual([expect.stringMatching(/^sinew-[\d.]+\.tgz$/)]);
  return join(destination, readdirSync(destination)[0]);
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl() {
  const repository = folderWith();
  const git = (...args) => run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args);
  await git('init');
  await git('--work-tree', CHECKOUT, 'add', '--all');
  await git('commit', '--message', 'Test');
  return `git+${pathToFileURL(repository)}`;
}

const hasRealData = existsSync(sharedPath('data', '3dc.zip'));
if (!hasRealData) process.stderr.write('The installed package runs synthetic data, as 3dc.zip is not there.\n');
const [experiment, data] = ['experiment.yaml', 'data.zip'].map((name) => join(lab, name));
const ARGS = [experiment, '--data', data, '--preset', 'hudgins-lda'];

async function writeInputs() {
  writeFileSync(
    experiment,
    hasRealData ? readFileSync(sharedPath('experiments', '3dc.yaml')) : JSON.stringify(EXPERIMENT),
  );
  writeFileSync(data, hasRealData ? readFileSync(sharedPath('data', '3dc.zip')) : await zipOf(syntheticFolder()));
}

const figuresOf = (json) => {
  const { accuracy, balancedAccuracy, macroF1, testWindows, subjects } = JSON.parse(json);
  return { accuracy, balancedAccuracy, macroF1, testWindows, subjects: subjects.map((subject) => subject.accuracy) };
};

/** Each is installed once, when a test first needs it. */
const projects = {};
const fromTarball = () =>
  (projects.tarball ??= tarball().then((file) => installed('tarball', '--ignore-scripts', file)));
// Here scripts must run, as npm builds a git dependency in its prepare script.
const fromGit = () => (projects.git ??= gitUrl().then((url) => installed('git', '--allow-git=all', url)));

let expected;
beforeAll(async () => {
  await writeInputs();
  const fromCheckout = await (await newSite()).sinew('run', ...ARGS, '--json');
  expect(fromCheckout).toMatchObject({ code: 0, stderr: '' });
  expected = figuresOf(fromCheckout.stdout);
}, LONG_MS);

// The ordinary user goes first, and so finds the database's libraries unlinked in a folder that only root may write.
it.each([
  ['tarball', 'an ordinary user', 'under Node 24', ORDINARY_USER],
  ['tarball', "the tests' user", 'under Node 24', {}],
  ['git URL', "the tests' user", "under the machine's Node", {}],
])(
  'runs from the %s, as %s and %s, to the same accuracy as the checkout',
  async (name, _, node, user) => {
    const cwd = await (name === 'tarball' ? fromTarball() : fromGit());
    const bundled = join(cwd, 'node_modules', NODE_PACKAGES[`${process.platform}-${process.arch}`], 'bin/node');
    const command = [
      ...(node === 'under Node 24' ? [bundled] : []),
      'node_modules/.bin/sinew',
      'run',
      ...ARGS,
      '--json',
    ];
    const { stdout } = await promisify(execFile)(command[0], command.slice(1), {
      cwd,
      env,
      ...user,
      maxBuffer: 1 << 26,
    });
    expect(figuresOf(stdout)).toEqual(expected);
    process.stderr.write(`From the ${name}: accuracy ${figuresOf(stdout).accuracy}\n`);
  },
  LONG_MS,
);

it(
  'ships the same files from the git URL, and no source',
  async () => {
    const [packed, cloned] = await Promise.all([fromTarball(), fromGit()]);
    const filesOf = (project) => readdirSync(join(project, 'node_modules/sinew'), { recursive: true }).sort();
    expect(filesOf(cloned)).toEqual(filesOf(packed));
    expect(filesOf(packed).filter((file) => /^(apps|libs|e2e)|\.spec\./.test(file))).toEqual([]);
  },
  LONG_MS,
);

it('serves, with its dashboard', async () => {
  const bin = join(await fromTarball(), 'node_modules/sinew/bin/sinew.js');
  const server = await startSinew(['serve', '--json', '--port', '0', '--data-dir', folderWith()], /\n/, {}, bin);
  try {
    const { url } = JSON.parse(server.output.stdout);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text());
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
  } finally {
    await server.stop();
  }
});

it(
  'lets a program import the client and the science libraries, with types',
  async () => {
    const project = await fromTarball();
    const entries = readdirSync(join(project, 'node_modules/sinew/dist/entries')).flatMap(
      (file) => /^(.*)\.js$/.exec(file)?.[1] ?? [],
    );
    expect(entries).toEqual(
      expect.arrayContaining(['client', 'signal', 'formats', 'features', 'learning', 'pipeline']),
    );
    const example = /```ts\n([^]*?)```/.exec(readFileSync(join(CHECKOUT, 'docs/install.md'), 'utf8'))[1];
    const source = `${example}
    ${entries.map((name) => `export * as ${name}Library from 'sinew/${name}';`).join('\n')}
    // @ts-expect-error This is no error where the types are missing.
    export const misspelt = () => client.listDataSets();`;
    writeFileSync(join(project, 'program.mts'), source);
    const types = ['--types', 'node', '--typeRoots', join(CHECKOUT, 'node_modules/@types')];
    const compiler = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    const options = ['--strict', '--module', 'nodenext', '--target', 'esnext', ...types];
    expect(
      await run(project, process.execPath, compiler, ...options, 'program.mts').catch(({ stdout }) => stdout),
    ).toBe('');
    expect(await run(project, process.execPath, 'program.mjs')).toMatch(/^0\.\d+|^1\n/);
  },
  LONG_MS,
);
