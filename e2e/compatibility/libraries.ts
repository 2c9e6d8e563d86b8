// Compares two of the export lists that tools/interfaces/libraries.js writes.

/** A primitive's name, a literal's text, or the index of a shape. */
type Reference = string | number;

interface Shape {
  readonly union?: Reference[];
  /** Of an array, or of a type from the language or another package, with its type arguments. */
  readonly name?: string;
  readonly of?: Reference[];
  readonly declared?: 'class' | 'interface';
  /** An optional member's name ends in `?`. */
  readonly members?: Record<string, Reference>;
  readonly index?: Reference;
  /** A zod schema counts as a function from its input to its output. */
  readonly signatures?: { takes: Reference[]; required: number; gives: Reference }[];
}

interface Libraries {
  readonly exports: Record<string, { value?: Reference; type?: Reference }>;
  readonly types: Record<number, Shape>;
}

/** Whether a program reads a value of the type, passes one, or only names the type. */
type Use = 'read' | 'passed' | 'named';

const LISTS = ['ArrayLike', 'Iterable'];
/** The types that every value of the first has too. */
const WIDER: Record<string, string[]> = {
  Array: ['ReadonlyArray', ...LISTS],
  ReadonlyArray: LISTS,
  Float32Array: LISTS,
  Float64Array: LISTS,
  Int32Array: LISTS,
  Buffer: ['Uint8Array'],
  Map: ['ReadonlyMap'],
  Set: ['ReadonlySet', 'Iterable'],
  Generator: ['Iterable'],
  AsyncGenerator: ['AsyncIterable'],
};
/** Of one type. More would bury the rest, as types nest. */
const MAX_PROBLEMS = 4;

/**
 * The changes that could break a program written against the earlier exports. What a function takes may only widen, and
 * what it gives may only gain members, or further choices in a list of choices. A type parameter counts as its default.
 */
export function libraryBreaks(before: Libraries, after: Libraries): string[] {
  const comparer = new Comparer(before, after);
  return Object.entries(before.exports).flatMap(([name, old]) =>
    (['value', 'type'] as const).flatMap((kind) => {
      const now = after.exports[name]?.[kind];
      if (old[kind] === undefined) return [];
      if (now === undefined) return [`${name}: the ${kind} is gone`];
      return under(name, comparer.compare(old[kind], now, kind === 'value' ? 'read' : 'named'));
    }),
  );
}

const under = (place: string, problems: string[]): string[] => problems.map((problem) => place + problem);

/** `string` for a string literal, `object` for a shape, and so on. */
function kindOf(type: Reference): string {
  if (typeof type === 'number') return 'object';
  if (type.startsWith('"')) return 'string';
  return /^-?\d/.test(type) ? 'number' : /^(true|false)$/.test(type) ? 'boolean' : type;
}

/** The text of a number literal would pass for an index. */
function shapeAt(types: Libraries['types'], type: Reference): Shape | undefined {
  return typeof type === 'number' ? types[type] : undefined;
}

function choicesOf(type: Reference, { types }: Libraries): Reference[] {
  return type === 'boolean' ? ['false', 'true'] : (shapeAt(types, type)?.union ?? [type]);
}

function membersOf({ members = {} }: Shape): Map<string, { type: Reference; isOptional: boolean }> {
  return new Map(
    Object.entries(members).map(([key, type]) => [key.replace(/\?$/, ''), { type, isOptional: key.endsWith('?') }]),
  );
}

/**
 * The types whose values a program gets from the library and only hands back: instances, objects with methods, and the
 * outputs of schemas. These may gain required members. An interface of plain data may not, as programs write those out.
 */
function handlesOf({ exports, types }: Libraries): Set<Reference> {
  const given = new Set(Object.values(exports).flatMap(({ value }) => value ?? []));
  for (const type of given) {
    const { union = [], of = [], members = {}, index = [], signatures = [] } = shapeAt(types, type) ?? {};
    for (const inner of [union, of, Object.values(members), index, signatures.map(({ gives }) => gives)].flat())
      given.add(inner);
  }
  const isHandle = ({ declared, members }: Shape = {}): boolean =>
    members &&
    (declared !== 'interface' || Object.values(members).some((member) => shapeAt(types, member)?.signatures));
  return new Set([...given].filter((type) => isHandle(shapeAt(types, type))));
}

class Comparer {
  private readonly known = new Map<string, string[]>();
  private readonly handles: Set<Reference>;

  constructor(
    private readonly before: Libraries,
    private readonly after: Libraries,
  ) {
    this.handles = handlesOf(before);
  }

  compare(old: Reference, now: Reference, use: Use): string[] {
    if (old === 'any' || now === 'any' || (use === 'read' ? old : now) === 'unknown') return [];
    if (use === 'read' && old === 'void') return [];
    const key = JSON.stringify([old, now, use]);
    if (!this.known.has(key)) {
      // A type that holds itself is taken to be unchanged while it is being compared.
      this.known.set(key, []);
      this.known.set(key, this.compareChoices(old, now, use).slice(0, MAX_PROBLEMS));
    }
    return this.known.get(key);
  }

  private compareChoices(old: Reference, now: Reference, use: Use): string[] {
    const olds = choicesOf(old, this.before).filter((choice) => choice !== 'never');
    const nows = choicesOf(now, this.after).filter((choice) => choice !== 'never');
    const fewest = (attempts: string[][]): string[] | undefined => attempts.sort((a, b) => a.length - b.length).at(0);
    const isShape = (choice: Reference): boolean => typeof choice === 'number';
    const problemsOfOld = (choice: Reference): string[] => {
      if (isShape(choice))
        return (
          fewest(nows.filter(isShape).map((other) => this.compareShapes(choice, other, use))) ?? [': is no object']
        );
      return nows.includes(choice) || nows.includes(kindOf(choice)) ? [] : [`: cannot be ${choice}`];
    };
    if (use !== 'read') return olds.flatMap(problemsOfOld);

    const isListed = (choice: Reference): boolean => isShape(choice) || kindOf(choice) === 'string';
    const listOf = (choice: Reference): Reference[] => olds.filter((other) => kindOf(other) === kindOf(choice));
    const isInList = (choice: Reference): boolean => isListed(choice) && listOf(choice).length > 1;
    const problemsOfNew = (choice: Reference): string[] => {
      if (isInList(choice) || olds.includes(kindOf(choice))) return [];
      if (isShape(choice))
        return fewest(listOf(choice).map((other) => this.compareShapes(other, choice, use))) ?? [': may be an object'];
      return olds.includes(choice) ? [] : [`: may be ${choice}`];
    };
    return [...olds.filter(isInList).flatMap(problemsOfOld), ...nows.flatMap(problemsOfNew)];
  }

  private compareShapes(oldIndex: Reference, nowIndex: Reference, use: Use): string[] {
    const old: Shape = this.before.types[oldIndex];
    const now: Shape = this.after.types[nowIndex];
    if (!old.name && !now.name) {
      const own = use === 'passed' && this.handles.has(oldIndex) ? 'named' : use;
      return [...this.compareMembers(old, now, own), ...this.compareSignatures(old, now, own)];
    }
    const [narrow, wide] = use === 'read' ? [now, old] : [old, now];
    if (old.name !== now.name && !WIDER[narrow.name]?.includes(wide.name))
      return [`: was ${old.name ?? 'an object'}, and is ${now.name ?? 'an object'}`];
    // A typed array's argument is its buffer, not its element.
    if (old.name !== now.name && /\dArray$/.test(narrow.name)) return [];
    return old.of.flatMap((argument, at) => under('[]', this.compare(argument, now.of[at] ?? 'any', use)));
  }

  private compareMembers(old: Shape, now: Shape, use: Use): string[] {
    const olds = membersOf(old);
    const nows = membersOf(now);
    const demanded = [...nows].filter(([name, { isOptional }]) => !isOptional && olds.get(name)?.isOptional !== false);
    return [
      ...[...olds].flatMap(([name, { type }]) => {
        const kept = nows.get(name)?.type ?? now.index;
        return under(`.${name}`, kept === undefined ? [': is gone'] : this.compare(type, kept, use));
      }),
      ...(use === 'passed' ? demanded.map(([name]) => `.${name}: has become required`) : []),
      ...(old.index === undefined ? [] : under('[key]', this.compare(old.index, now.index ?? 'never', use))),
    ];
  }

  private compareSignatures({ signatures: olds = [] }: Shape, { signatures: nows = [] }: Shape, use: Use): string[] {
    // A function that is passed is the program's own, so the library is its caller.
    const isCallback = use === 'passed';
    const argumentUse = ({ read: 'passed', passed: 'read', named: 'named' } as const)[use];
    return olds.flatMap((old) => {
      const attempts = nows.map((now) => [
        ...(!isCallback && now.required > old.required ? [': needs more arguments'] : []),
        ...old.takes.flatMap((type, at) =>
          under(
            `(argument ${at + 1})`,
            at < now.takes.length ? this.compare(type, now.takes[at], argumentUse) : [': is gone'],
          ),
        ),
        ...under('()', this.compare(old.gives, now.gives, use)),
      ]);
      return attempts.sort((a, b) => a.length - b.length).at(0) ?? [': cannot be called'];
    });
  }
}
