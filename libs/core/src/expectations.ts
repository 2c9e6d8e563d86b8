// Says in plain words what a schema takes, for messages about input that it does not take.
import { z } from 'zod';
import { listOf } from './errors.js';

const NOUNS: Partial<Record<string, string>> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
};

export function nounOf(type: string): string {
  return NOUNS[type] ?? `a ${type}`;
}

/** The schema that sees the input first, without what only makes it optional or changes it. */
function coreOf(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodPipe) return coreOf(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  const { def } = schema._zod;
  return 'innerType' in def ? coreOf(def.innerType as z.core.$ZodType) : schema;
}

function choicesOf(schema: z.core.$ZodType): string[] | undefined {
  if (schema instanceof z.ZodEnum) return schema.options.map(String);
  return schema instanceof z.ZodLiteral ? [...schema.values].map(String) : undefined;
}

/** A value that the schema takes, as it is written in YAML. Nothing where only a stored form would fit. */
export function exampleOf(given: z.core.$ZodType, depth = 0): string | undefined {
  const schema = coreOf(given);
  if (depth > 3) return undefined;
  const inner = (part: z.core.$ZodType): string => exampleOf(part, depth + 1) ?? '…';
  if (schema instanceof z.ZodNumber) {
    const { minValue, maxValue } = schema;
    const tried = [1, 0.5, 2, 10, 100, minValue, maxValue].find((value) => schema.safeParse(value).success);
    return tried === undefined ? undefined : String(tried);
  }
  if (schema instanceof z.ZodString) return '"name"';
  if (schema instanceof z.ZodBoolean) return 'true';
  if (schema instanceof z.ZodArray) return `[${inner(schema.element)}]`;
  if (schema instanceof z.ZodTuple) return `[${schema.def.items.map(inner).join(', ')}]`;
  if (schema instanceof z.ZodRecord) return `{ key: ${inner(schema.valueType)} }`;
  if (schema instanceof z.ZodUnion) return exampleOf(schema.options[0], depth + 1);
  if (!(schema instanceof z.ZodObject)) return choicesOf(schema)?.[0];
  const keys = Object.entries<z.core.$ZodType>(schema.shape);
  const needed = keys.filter(([, value]) => value._zod.optin === undefined);
  const shown = needed.length > 0 ? needed.slice(0, 4) : keys.slice(0, 1);
  return `{ ${shown.map(([key, value]) => `${key}: ${inner(value)}`).join(', ')} }`;
}

/** The forms that a schema takes, such as `a whole number` and `text`. */
function formsOf(given: z.core.$ZodType): string[] {
  const schema = coreOf(given);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(formsOf);
  const isWhole = schema instanceof z.ZodNumber && schema.format?.includes('int') === true;
  return choicesOf(schema) ?? [nounOf(isWhole ? 'int' : schema._zod.def.type)];
}

/** `a whole number or text, such as 1`. */
export function expectationOf(schema: z.core.$ZodType): string {
  const forms = [...new Set(formsOf(schema))];
  const example = exampleOf(schema);
  const any = forms.length > 1 ? `${listOf(forms.slice(0, -1))} or ${forms[forms.length - 1]}` : forms[0];
  return example === undefined || forms.includes(example) ? any : `${any}, such as ${example}`;
}
