/** The shortest C literal that gives the same float32. */
export function floatLiteral(value: number): string {
  const single = Math.fround(value);
  if (!Number.isFinite(single)) return doubleLiteral(single);
  let digits = 6;
  while (Math.fround(Number(single.toPrecision(digits))) !== single) digits++;
  return `${doubleLiteral(Number(single.toPrecision(digits)))}f`;
}

export function doubleLiteral(value: number): string {
  if (Number.isNaN(value)) return 'NAN';
  if (!Number.isFinite(value)) return value > 0 ? 'INFINITY' : '-INFINITY';
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** Users' text as a C string of UTF-8. Every byte that could end the string, or begin a trigraph or a comment, is escaped. */
export function stringLiteral(text: string): string {
  const characters = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !/["\\?*]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${characters.join('')}"`;
}

/** The initialiser of an array, with `perLine` items on a line. */
export function initialiser(items: readonly string[], perLine = 8): string {
  if (items.length <= perLine) return `{${items.join(', ')}}`;
  const lines: string[] = [];
  for (let at = 0; at < items.length; at += perLine) lines.push(`  ${items.slice(at, at + perLine).join(', ')},`);
  return `{\n${lines.join('\n')}\n}`;
}
