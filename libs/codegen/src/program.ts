import { InputError } from '@sinew/core';
import { doubleLiteral, floatLiteral, initialiser } from './literals.js';

const TYPES = {
  float: { bytes: 4, literal: floatLiteral },
  double: { bytes: 8, literal: doubleLiteral },
  int32_t: { bytes: 4, literal: String },
  uint16_t: { bytes: 2, literal: String },
};

/** No microcontroller holds more, and the source would be ten times as large. */
const MAX_TABLE_MB = 32;

export type CType = keyof typeof TYPES;

/** Floats in the model's working memory. */
export class Vector {
  constructor(
    private readonly array: string,
    readonly length: number,
    private readonly first = 0,
  ) {}

  /** A C pointer to the first. */
  get start(): string {
    return this.first > 0 ? `${this.array} + ${this.first}` : this.array;
  }

  /** A C expression for one of them. */
  at(index: string | number): string {
    if (typeof index === 'number') return `${this.array}[${this.first + index}]`;
    return `${this.array}[${this.first > 0 ? `${this.first} + ` : ''}${index}]`;
  }

  slice(from: number, length: number = this.length - from): Vector {
    return new Vector(this.array, length, this.first + from);
  }
}

/** The C functions that emitters add statements to. `sample` runs for each sample, `rest` at the start and at a gap, and the others for a window. */
export type Stage = 'sample' | 'features' | 'transforms' | 'estimate' | 'decode' | 'advance' | 'rest' | 'gap';

/** The parts of a model's C source, with what they cost, as the emitters add them. In statements, `m` is the model's state. */
export class Program {
  readonly tables: string[] = [];
  readonly fields: string[] = [];
  tableBytes = 0;
  fieldBytes = 0;
  /** The floats of scratch memory that are in use at once, at most. */
  workLength = 0;
  /** For each window, with those of the samples since the window before. */
  multiplications = 0;
  statementCount = 0;

  private readonly stages = new Map<Stage, string[]>();
  private readonly names = new Map<string, number>();
  private workUsed = 0;

  /** `place` names the model in errors. `window` and `step` count samples. */
  constructor(
    readonly place: string,
    readonly window: number,
    readonly step: number,
  ) {}

  add(stage: Stage, code: string, multiplications = 0): void {
    this.stages.set(stage, [...(this.stages.get(stage) ?? []), code]);
    this.multiplications += multiplications * (stage === 'sample' ? this.step : 1);
    this.statementCount += code.split(';').length - 1;
  }

  /** The body of a stage's function. */
  bodyOf(stage: Stage): string {
    return (this.stages.get(stage) ?? []).join('\n').replace(/^(?=.)/gm, '  ');
  }

  /** Adds a constant array, and gives its name. */
  table(name: string, values: ArrayLike<number>, type: CType = 'float'): string {
    this.tableBytes += 4 * Math.ceil((TYPES[type].bytes * values.length) / 4);
    if (this.tableBytes > MAX_TABLE_MB * 1e6)
      throw refusal(this.place, `constants, which pass ${MAX_TABLE_MB} MB,`, 'Use fewer trees or units');
    const unique = this.uniqueName(name);
    const items = Array.from(values, (value) => TYPES[type].literal(value));
    this.tables.push(`static const ${type} ${unique}[${items.length}] = ${initialiser(items)};`);
    return unique;
  }

  /** Adds a member to the state, which starts at zero, and gives the expression for it. */
  field(name: string, type: CType, ...shape: number[]): string {
    const unique = this.uniqueName(name);
    this.fields.push(`${type} ${unique}${shape.map((size) => `[${size}]`).join('')};`);
    this.fieldBytes += 8 * Math.ceil(shape.reduce((bytes, size) => bytes * size, TYPES[type].bytes) / 8);
    return `m->${unique}`;
  }

  /** Scratch memory, which lasts to the end of the enclosing `withScratch`. */
  scratch(length: number): Vector {
    const vector = new Vector('m->work', length, this.workUsed);
    this.workUsed += length;
    this.workLength = Math.max(this.workLength, this.workUsed);
    return vector;
  }

  withScratch(emit: () => void): void {
    const before = this.workUsed;
    emit();
    this.workUsed = before;
  }

  private uniqueName(name: string): string {
    const count = (this.names.get(name) ?? 0) + 1;
    this.names.set(name, count);
    return `${name}_${count}`;
  }
}

/** The error for a step that has no emitter. `step` is its kind and name. */
export function refusal(place: string, step: string, cure: string): InputError {
  return new InputError(place, `its ${step} cannot be exported as C. ${cure}, or train with the preset "embedded".`);
}

/** A loop in which `c` takes each of `channels`, and `i` counts them. */
export function overChannels(program: Program, channels: readonly number[], body: readonly string[]): string {
  const isPlain = channels.every((channel, at) => channel === at);
  const channel = isPlain ? 'i' : `${program.table('channels', channels, 'uint16_t')}[i]`;
  const lines = [`const int c = ${channel};`, ...body].map((line) => `  ${line}`);
  return [`for (int i = 0; i < ${channels.length}; i++) {`, ...lines, '}'].join('\n');
}
