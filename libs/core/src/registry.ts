import { z } from 'zod';
import { InputError, suggest } from './errors.js';

/** What every plug-in has, whatever its kind. */
export interface Method {
  readonly name: string;
  /** One sentence for forms and the reference. */
  readonly summary: string;
  /** Raised whenever the method's output changes, which retires cached results. */
  readonly version: number;
  readonly options: z.ZodObject;
}

/** A method as an experiment file chooses it: its name under `Key`, beside its options. */
export type MethodSpec<Key extends string = 'type'> = Readonly<Record<Key, string> & Record<string, unknown>>;

/** The methods of one kind. */
export class Registry<M extends Method, Key extends string = 'type'> {
  /** Accepts `{type: NAME, …options}` or the bare name, and gives the former with defaults filled in. */
  readonly schema: z.ZodType<MethodSpec<Key>>;

  constructor(
    readonly kind: string,
    readonly methods: readonly M[],
    private readonly key: Key = 'type' as Key,
  ) {
    const choices = methods.map(({ name, summary, options }) =>
      options
        .safeExtend({ [key]: z.literal(name) })
        .strict()
        .meta({ title: name, description: summary }),
    );
    this.schema = z.preprocess(
      (spec) => (typeof spec === 'string' ? { [key]: spec } : spec),
      z.discriminatedUnion(key, choices as [z.ZodObject, ...z.ZodObject[]]),
    ) as z.ZodType as z.ZodType<MethodSpec<Key>>;
  }

  get names(): string[] {
    return this.methods.map(({ name }) => name);
  }

  get(name: string): M {
    const method = this.methods.find((candidate) => candidate.name === name);
    if (!method) throw new InputError(this.kind, `"${name}" is not known. ${suggest(name, this.names)}`);
    return method;
  }

  /** What a cache key must hold to stand for `spec`. */
  identify(spec: MethodSpec<Key>): { spec: MethodSpec<Key>; version: number } {
    return { spec, version: this.get(spec[this.key]).version };
  }
}

/** A method's options with other defaults, for a setting of it that has a name of its own. */
export function withDefaults(options: z.ZodObject, defaults: Readonly<Record<string, unknown>>): z.ZodObject {
  const shape = options.shape as Record<string, z.ZodType>;
  const changed = Object.entries(defaults).map(([key, value]) => [key, shape[key].prefault(value)] as const);
  return options.safeExtend(Object.fromEntries(changed));
}
