// node tools/interfaces/describe.js [CHECKOUT]
// Prints, as JSON, the commands and the library exports of a built checkout: by default this one.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeCommands } from './commands.js';
import { describeLibraries } from './libraries.js';

const checkout = resolve(process.argv[2] ?? resolve(import.meta.dirname, '../..'));
const load = (path) => import(pathToFileURL(resolve(checkout, path)).href);

const { createProgram } = await load('apps/cli/dist/program.js');
const { workspaces } = await load('tools/package/workspaces.js');
const libraries = await Promise.all(
  workspaces
    .filter(({ isPublic }) => isPublic)
    .map(async ({ name, folder }) => ({
      name,
      source: resolve(checkout, folder, 'src/index.ts'),
      values: Object.keys(await load(`${folder}/dist/index.js`)),
    })),
);
const parts = { commands: describeCommands(createProgram()), ...describeLibraries(checkout, libraries) };

// A line for each entry, so that two releases can be compared by eye.
const linesOf = (part) => Object.entries(part).map(([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value)}`);
const sections = Object.entries(parts).map(([name, part]) => `"${name}":{\n${linesOf(part).join(',\n')}\n}`);
console.log(`{"version":1,\n${sections.join(',\n')}}`);
