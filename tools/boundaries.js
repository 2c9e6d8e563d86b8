// Which workspaces may import which, by the Nx tags in their package.json. eslint.config.js enforces it.
import { workspaces } from './package/workspaces.js';

const BELOW_METHODS = ['layer:core', 'layer:kernels', 'layer:signal'];
const LIBRARIES = ['scope:science', 'layer:contracts', 'layer:client', 'layer:platform'];

/** For each layer, the tags of the workspaces that it may import. */
const MAY_IMPORT = {
  'layer:core': [],
  'layer:kernels': [],
  'layer:signal': ['layer:core', 'layer:kernels'],
  'layer:methods': BELOW_METHODS,
  'layer:quality': [...BELOW_METHODS, 'layer:methods'],
  'layer:pipeline': [...BELOW_METHODS, 'layer:methods', 'layer:quality'],
  'layer:codegen': [...BELOW_METHODS, 'layer:methods', 'layer:pipeline'],
  'layer:contracts': ['layer:core'],
  'layer:client': ['layer:contracts'],
  'layer:platform': ['layer:core', 'layer:signal', 'layer:contracts'],
  'layer:service': LIBRARIES,
  'layer:server': [...LIBRARIES, 'layer:service'],
  'layer:cli': [...LIBRARIES, 'layer:server'],
  'layer:dashboard': ['layer:client'],
};

/** What the dashboard may take from the science libraries: the entries that need nothing of Node. */
const BROWSER_ENTRIES = ['core/browser', 'core/statistics', 'signal/browser', 'devices'];

/** Imports that a tag rules out. */
const BANNED = {
  'scope:science': {
    regex: '^(@nestjs/|@prisma/|@grpc/|pg$|pg-boss$|minio$|(node:)?(http|https|http2|net|tls|dgram)$)',
    message: 'The science libraries know nothing of Nest, Prisma or the network.',
  },
  'layer:dashboard': { regex: '^node:', message: 'It runs in a browser.' },
};

const tagsOf = ({ manifest }) => manifest.nx?.tags ?? [];

function allowedIn(workspace) {
  const layer = tagsOf(workspace).find((tag) => tag in MAY_IMPORT);
  if (!layer) {
    const layers = Object.keys(MAY_IMPORT).join(', ');
    throw new Error(`${workspace.folder}/package.json has no layer. Add one of these to its nx.tags: ${layers}.`);
  }
  const below = workspaces.filter((other) => tagsOf(other).some((tag) => MAY_IMPORT[layer].includes(tag)));
  return [...below.map(({ name }) => name), ...(layer === 'layer:dashboard' ? BROWSER_ENTRIES : [])];
}

/** An ESLint configuration for each workspace. */
export const boundaries = workspaces.map((workspace) => {
  const allowed = allowedIn(workspace);
  const patterns = [
    {
      regex: `^@sinew/(?!(${allowed.join('|')})(/|$))`,
      message: `${workspace.folder} may import only: ${allowed.join(', ') || 'no other workspace'}.`,
    },
    { regex: '^(\\.\\./)+(apps/|libs/)?[\\w-]+/(src|dist)/', message: 'Import another workspace by its name.' },
    ...tagsOf(workspace).flatMap((tag) => BANNED[tag] ?? []),
  ];
  return { files: [`${workspace.folder}/**/*.{ts,tsx}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});
