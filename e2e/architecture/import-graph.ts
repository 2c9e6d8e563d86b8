import { existsSync, globSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync } from '@swc/core';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

export interface Import {
  /** A source file's path in the checkout, or else the name of a package or of one of Node's modules. */
  readonly target: string;
  readonly isTypeOnly: boolean;
}

export type ImportGraph = ReadonlyMap<string, readonly Import[]>;

export const sourceOf = (file: string): string => readFileSync(join(CHECKOUT, file), 'utf8');

/** The static imports of every source file, leaving out tests and generated code. */
export function readImportGraph(): ImportGraph {
  const files = globSync('{apps,libs}/*/src/**/*.{ts,tsx}', { cwd: CHECKOUT })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => !/\.spec\.tsx?$|\/(generated|testing)\//.test(file));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function importsOf(file: string): Import[] {
  const { body } = parseSync(sourceOf(file), { syntax: 'typescript', tsx: file.endsWith('x'), decorators: true });
  return body
    .filter((statement) => statement.source)
    .map(({ source, typeOnly }) => ({ target: resolve(source.value, file), isTypeOnly: typeOnly }));
}

function resolve(specifier: string, importer: string): string {
  const workspace = /^@sinew\/([\w-]+)(.*)$/.exec(specifier);
  const stem = posix.join(posix.dirname(importer), specifier).replace(/\.(js|tsx?)$/, '');
  const candidates = workspace
    ? ['libs', 'apps'].map((group) => `${group}/${workspace[1]}/src${workspace[2]}/index.ts`)
    : [`${stem}.ts`, `${stem}.tsx`].filter(() => specifier.startsWith('.'));
  return candidates.find((path) => existsSync(join(CHECKOUT, path))) ?? specifier;
}

/** At least one cycle from each tangle of files, written as a chain. Imports of types count. */
export function cyclesOf(graph: ImportGraph): string[] {
  const cycles = new Set<string>();
  const finished = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) cycles.add([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!finished.has(file)) {
      for (const { target } of graph.get(file) ?? []) visit(target, [...path, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return [...cycles];
}

/** The files and packages that are loaded with `entry`. */
export function loadedBy(graph: ImportGraph, entry: string): string[] {
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { target, isTypeOnly } of graph.get(file) ?? []) if (!isTypeOnly) loaded.add(target);
  }
  return [...loaded];
}
