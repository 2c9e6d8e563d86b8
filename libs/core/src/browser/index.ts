// The part of core that needs nothing of Node.
export { csvLine } from '../csv.js';
export { InputError, messageOf } from '../errors.js';
export { nameSchema } from '../names.js';
export { compareNatural, distinct } from '../order.js';
export { type Method, type MethodSpec, Registry } from '../registry.js';
export { parseYaml } from '../yaml.js';
