// What GNU Octave's `save` writes by default, often under the name .mat: each variable is comments and then its rows.
import { InputError } from '@sinew/core';
import { countOf, type Value, type Variables } from '../arrays/value.js';
import { isGap, numberOf } from '../delimited/cells.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { decodeText } from '../reading/text.js';

export const isOctaveText = (head: Buffer): boolean =>
  /^(?:# Created by Octave.*\s+)?# name: .*\s+# type: /.test(head.toString('latin1', 0, 1000));

/** Numbers and texts only. The fields of a struct follow it as variables of their own. */
export function readOctaveText(source: ByteSource): Variables {
  if (source.size > LIMITS.heldTextBytes)
    throw new InputError(
      source.name,
      `Octave's text may take ${sizeText(LIMITS.heldTextBytes)}. Save it with save -v7.`,
    );
  const variables = new Map<string, Value>();
  for (const section of decodeText(source.read(0, source.size))
    .split(/^# name: /m)
    .slice(1)) {
    const [name, ...lines] = section.split(/\r\n?|\n/);
    if (variables.has(name) || name.startsWith('<'))
      throw new InputError(source.name, "Octave's text holds cells or several structs. Save it with save -v7.");
    variables.set(name, valueOf(lines, source.name));
  }
  return variables;
}

function valueOf(lines: readonly string[], place: string): Value {
  const setting = (key: string): string | undefined =>
    lines.find((line) => line.startsWith(`# ${key}: `))?.slice(key.length + 4);
  const type = setting('type') ?? '';
  const rows = lines.filter((line) => line.trim() !== '' && !line.startsWith('#'));
  if (type.endsWith('string')) return { type: 'text', rows };
  if (!/^(?:global )?(?:(?:float|bool|u?int\d+) )?(?:matrix|scalar)$/.test(type)) return { type: 'other' };
  // With `ndims`, a line of sizes comes first and the values follow in column-major order.
  const isRowMajor = setting('ndims') === undefined;
  const sizes = isRowMajor ? [setting('rows') ?? 1, setting('columns') ?? 1] : (rows.shift() ?? '').trim().split(/\s+/);
  const shape = sizes.map(Number);
  const cells = rows.flatMap((row) => row.trim().split(/\s+/));
  const values = cells.map((cell) => numberOf(cell, 'point') ?? (isGap(cell) ? NaN : undefined));
  if (
    values.length !== countOf(shape) ||
    !shape.every((size) => Number.isInteger(size) && size >= 0) ||
    !values.every((value) => value !== undefined)
  )
    throw new InputError(place, "Octave's text is cut off or damaged. Save it again.");
  return { type: 'numeric', shape, isRowMajor, values };
}
