import { isUtf8 } from 'node:buffer';

export type WideEncoding = 'utf-16le' | 'utf-16be';

/** What is assumed of text that is not Unicode, where no encoding is given. */
export const LEGACY_ENCODING = 'windows-1252';

/** By its byte-order mark or, lacking one, by the zero byte that UTF-16 gives each ASCII character. */
export function wideEncodingOf(head: Uint8Array): WideEncoding | undefined {
  const mark = (head[0] << 8) | head[1];
  if (mark === 0xfffe || mark === 0xfeff) return mark === 0xfffe ? 'utf-16le' : 'utf-16be';
  const pairs = Math.min(head.length >> 1, 256);
  let [little, big] = [0, 0];
  for (let at = 0; at < 2 * pairs; at += 2) {
    if (head[at] >= 9 && head[at] < 127 && head[at + 1] === 0) little++;
    if (head[at + 1] >= 9 && head[at + 1] < 127 && head[at] === 0) big++;
  }
  return little > 0.8 * pairs ? 'utf-16le' : big > 0.8 * pairs ? 'utf-16be' : undefined;
}

/** Text by its byte-order mark, else as UTF-8 where it is that, else in a legacy code page. */
export function decodeText(bytes: Uint8Array, legacy: string = LEGACY_ENCODING): string {
  return new TextDecoder(wideEncodingOf(bytes) ?? (isUtf8(bytes) ? 'utf-8' : legacy)).decode(bytes);
}

export const GUESSED_ENCODING_WARNING = `The text is not Unicode, and is read as ${LEGACY_ENCODING}. If names look wrong, give its encoding.`;

/** Whether text had to be read in a code page that nobody named, and has more beyond ASCII than a unit's signs. */
export function isGuessed(bytes: Uint8Array, encoding: string | undefined): boolean {
  if (encoding !== undefined || isUtf8(bytes) || wideEncodingOf(bytes)) return false;
  return /[^\0-\x7fµ°²\xa0]/u.test(decodeText(bytes));
}

/** Chinese and Japanese keyboards type digits and brackets in full width. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** Every text format's reader asks about the same bytes in turn. */
const headTexts = new WeakMap<Uint8Array, string | undefined>();

/** The start of a file as text, or nothing where more than a stray one in a hundred of its characters are controls. */
export function headText(head: Uint8Array): string | undefined {
  if (!headTexts.has(head)) headTexts.set(head, decodeHead(head));
  return headTexts.get(head);
}

function decodeHead(head: Uint8Array): string | undefined {
  const text = new TextDecoder(wideEncodingOf(head) ?? 'utf-8').decode(head);
  if (!/[^\t-\r -~]/.test(text)) return text;
  const written = text.replace(/\0+$/, '');
  const controls = written.match(/[^\P{Cc}\t-\r\cZ\x80-\x9f]/gu)?.length ?? 0;
  return 100 * controls > written.length ? undefined : text;
}

/** A name or label from a file, fit to be stored and shown. */
export function cleanText(text: string): string {
  return text
    .slice(0, 1000)
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .slice(0, 200)
    .toWellFormed()
    .normalize('NFC');
}

/** A fixed-width field of a binary header. */
export function fieldText(bytes: Uint8Array): string {
  return cleanText(new TextDecoder(isUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING).decode(bytes));
}

export function isEncoding(name: string): boolean {
  try {
    return new TextDecoder(name).encoding !== '';
  } catch {
    return false;
  }
}
