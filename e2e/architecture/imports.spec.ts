import { transformSync } from '@swc/core';
import { cyclesOf, loadedBy, readImportGraph, sourceOf } from './import-graph.js';

/** These run in a browser as they are. Add another only after checking that it does too. */
const BROWSER_PACKAGES = ['fastest-levenshtein', 'yaml', 'zod'];
const NODE_ONLY = /(?<![\w.])(Buffer\b|(process|global)\.|(require|import|setImmediate)\(|import\.meta|__dirname)/g;

const graph = readImportGraph();

function needsOfNode(entry) {
  return loadedBy(graph, entry).flatMap((file) => {
    if (!graph.has(file)) return BROWSER_PACKAGES.includes(file) ? [] : [file];
    const jsc = { parser: { syntax: 'typescript' }, target: 'esnext', preserveAllComments: false };
    const { code } = transformSync(sourceOf(file), { swcrc: false, minify: true, jsc });
    return (code.match(NODE_ONLY) ?? []).map((found) => `${file}: ${found}`);
  });
}

test('no source file imports itself by way of others', () => {
  expect(graph.get('libs/devices/src/index.ts')).toContainEqual({
    target: 'libs/devices/src/frames/frames.ts',
    isTypeOnly: false,
  });
  expect(cyclesOf(graph)).toEqual([]);
});

test('a cycle is found, also where it imports only types', () => {
  const importing = (target) => [{ target, isTypeOnly: true }];
  const tangle = new Map(Object.entries({ a: importing('b'), b: importing('c'), c: importing('b') }));
  expect(cyclesOf(tangle)).toEqual(['b → c → b']);
});

test.each(['devices/src', 'core/src/browser', 'core/src/statistics', 'signal/src/browser'])(
  'libs/%s and what it imports need nothing of Node',
  (folder) => expect(needsOfNode(`libs/${folder}/index.ts`)).toEqual([]),
);

test("Node's modules and globals are found, however deep they lie", () => {
  expect(needsOfNode('libs/formats/src/index.ts')).toEqual(
    expect.arrayContaining(['node:crypto', expect.stringMatching(/\.ts: Buffer$/)]),
  );
});

test('each workspace declares those that it imports, so that Nx knows what a change affects', () => {
  const folderOf = (file) => file.split('/', 2).join('/');
  const undeclared = [...graph].flatMap(([file, imports]) => {
    const { dependencies, devDependencies } = JSON.parse(sourceOf(`${folderOf(file)}/package.json`));
    return imports
      .filter(({ target }) => graph.has(target) && folderOf(target) !== folderOf(file))
      .map(({ target }) => `@sinew/${target.split('/')[1]}`)
      .filter((name) => !(name in { ...dependencies, ...devDependencies }))
      .map((name) => `${folderOf(file)} imports ${name}`);
  });
  expect([...new Set(undeclared)]).toEqual([]);
});
