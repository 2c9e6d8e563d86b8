import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** What `buf breaking` says of proto/ against an image, or a folder of proto files. */
export function protoBreaks(baseline) {
  const buf = spawnSync('node_modules/.bin/buf', ['breaking', '--against', baseline], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  });
  if (buf.status !== 0 && buf.status !== 100) throw new Error(`buf failed: ${buf.stderr}`);
  return buf.stdout.split('\n').filter(Boolean);
}

const PROSE = ['description', 'summary', 'title', 'tags', 'info', 'deprecated', 'examples'];
/** Their keys are names, and more of those do no harm. Any other new key may be a new limit. */
const COLLECTIONS = ['schemas', 'securitySchemes', 'properties', 'parameters', 'responses', 'content', 'headers'];
const VERBS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options'];

/** The changes to an OpenAPI document that could break a program written against the earlier one. In doubt, a change counts. */
export function openApiBreaks(before, after, place = '', isCollection = false) {
  if (after === undefined) return [`${place} is gone`];
  if (typeof before !== 'object' || before === null || typeof after !== 'object' || after === null)
    return before === after ? [] : [`${place} was ${JSON.stringify(before)}, and is ${JSON.stringify(after)}`];

  return Object.keys({ ...before, ...after }).flatMap((key) => {
    const [old, now, here] = [before[key], after[key], `${place} ${key}`.trim()];
    if (isCollection) {
      if (old !== undefined) return openApiBreaks(old, now, here);
      return now.required === true ? [`${here} is new and required`] : [];
    }
    if (PROSE.includes(key) || (old === undefined && VERBS.includes(key))) return [];
    if (key === 'required') return missingFrom(old, now).map((name) => `${here} has gained ${name}`);
    if (key === 'enum' && old && now) return missingFrom(now, old).map((value) => `${here} has lost ${value}`);
    if (key === 'paths') return openApiBreaks(byPosition(old), byPosition(now), here, true);
    if (COLLECTIONS.includes(key)) return openApiBreaks(byName(old), byName(now), here, true);
    return old === undefined ? [`${here} is new`] : openApiBreaks(old, now, here);
  });
}

/** `required` is a list of names in a schema, and a flag elsewhere. */
function missingFrom(list, others) {
  const listOf = (value) => (value ? [value].flat() : []);
  return listOf(others).filter((item) => !listOf(list).includes(item));
}

/** A path's parameters travel by their position, so their names are replaced by it. */
function byPosition(paths = {}) {
  const renamed = {};
  for (const [path, operations] of Object.entries(paths)) {
    const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
    const rename = (parameter) =>
      parameter.in === 'path' ? { ...parameter, name: names.indexOf(parameter.name) } : parameter;
    const item = (renamed[path.replace(/\{\w+\}/g, '{}')] ??= {});
    for (const [verb, operation] of Object.entries(operations))
      item[verb] = { ...operation, parameters: operation.parameters?.map(rename) };
  }
  return renamed;
}

function byName(items = {}) {
  return Array.isArray(items) ? Object.fromEntries(items.map((item) => [`${item.in}:${item.name}`, item])) : items;
}
