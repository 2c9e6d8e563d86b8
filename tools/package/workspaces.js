import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NODE_PACKAGES } from '../../bin/node-runtime.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** These serve the others. Every other library can be imported as `sinew/NAME`. */
const INNER_LIBRARIES = ['codegen', 'contracts', 'devices', 'kernels', 'platform'];
const KINDS = ['dependencies', 'optionalDependencies'];

export const readManifest = (folder = '') => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));

export const workspaces = ['apps', 'libs'].flatMap((group) =>
  readdirSync(join(ROOT, group))
    .filter((name) => existsSync(join(ROOT, group, name, 'package.json')))
    .map((name) => ({
      name,
      folder: `${group}/${name}`,
      manifest: readManifest(`${group}/${name}`),
      isPublic: group === 'libs' && !INNER_LIBRARIES.includes(name),
    })),
);

/**
 * The top manifest as it must be: depending on all that the workspaces do. npm reads it from a git repository before any
 * script has run, so it has to be committed that way.
 */
export function derivedManifest() {
  const manifest = readManifest();
  const nodes = Object.values(NODE_PACKAGES).map((name) => [name, manifest.optionalDependencies[name]]);
  const needed = { dependencies: {}, optionalDependencies: Object.fromEntries(nodes) };
  for (const { folder, manifest: own } of workspaces) {
    for (const kind of KINDS) {
      for (const [name, version] of Object.entries(own[kind] ?? {}).filter(([name]) => !name.startsWith('@sinew/'))) {
        if ((needed[kind][name] ??= version) !== version)
          throw new Error(
            `${folder} needs ${name} ${version}, and another workspace ${needed[kind][name]}. Choose one.`,
          );
      }
    }
  }
  const sorted = (entries) =>
    entries.length > 0 ? Object.fromEntries(entries.sort(([a], [b]) => a.localeCompare(b, 'en'))) : undefined;
  return {
    ...manifest,
    ...Object.fromEntries(KINDS.map((kind) => [kind, sorted(Object.entries(needed[kind]))])),
    devDependencies: sorted(Object.entries(manifest.devDependencies).filter(([name]) => !needed.dependencies[name])),
  };
}

export function isManifestCurrent() {
  return JSON.stringify(derivedManifest()) === JSON.stringify(readManifest());
}

export const STALE_MANIFEST = "package.json does not list the workspaces' dependencies. Run: npm run manifest";
