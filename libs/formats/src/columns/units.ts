import { cleanText, narrowed } from '../reading/text.js';

/** Micro as the Greek letter, as ASCII, in words, and as other code pages' bytes look in Windows-1252. */
const MICRO = String.raw`(?:[µμΜu]|mu|mc|mk|micro[ -]?|Âµ|Î¼|æ|ƒÊ|¦Ì|¥ì|£g|&micro;|\\mu ?|\ufffd)`;
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [new RegExp(`^(?:${MICRO}v(?:olts?)?|мкВ)$`, 'iu'), 'µV'],
  [/^(?:m|milli[ -]?)v(?:olts?)?$/i, 'mV'],
  [/^v(?:olts?)?$/i, 'V'],
  [/^(?:s|secs?|seconds?)$/i, 's'],
  [/^(?:ms|msecs?|millis(?:ecs?|econds?)?)$/i, 'ms'],
  [new RegExp(`^${MICRO}s(?:ecs?|econds?)?$`, 'iu'), 'µs'],
  [/^nanoseconds?$/i, 'ns'],
  [/^min(?:utes?)?$/i, 'min'],
  [/^(?:n\/a|none|unknown|-+)$/i, ''],
];
const OTHER_UNITS =
  /^(?:nV|ns|g|kg|N|N[.· ]?m{1,2}|mm|cm|m|Hz|k?Pa|[mµu]T|deg|rad|°|%|%MVC|a\.?u\.?|adc|counts?|bits?|lsb|raw|#|samples?|(?:deg|rad|°|m|mm)\/s(?:ec|\^?2|²)?)$/i;

const bare = (text: string): string => narrowed(cleanText(text)).replace(/^[([]\s*(.*?)\s*[)\]]$/, '$1');

/** The one spelling that Sinew uses for a unit. One that it does not know stays as written. */
export function unitOf(written: string): string {
  const text = bare(written);
  return SPELLINGS.find(([pattern]) => pattern.test(text))?.[1] ?? text;
}

const PER_SECOND: Partial<Record<string, number>> = { s: 1, ms: 1e3, µs: 1e6, ns: 1e9, min: 1 / 60 };

/** How many of a unit of time make a second. */
export const perSecondOf = (written: string): number | undefined => PER_SECOND[unitOf(written)];

export function isUnit(written: string): boolean {
  const text = bare(written);
  return OTHER_UNITS.test(text) || SPELLINGS.some(([pattern]) => pattern.test(text));
}

/** Parts `EMG 1 (mV)`, `EMG1 [uV]`, `emg1_mV` or `t/s` into a name and a unit. `Biceps (left)` is all name. */
export function splitUnit(heading: string): { name: string; unit: string } {
  const text = cleanText(heading);
  const bracketed = /^(.+?)[ ,_]*(?:[(（]([^()（]+)[)）]|\[([^[\]]+)\])$/.exec(text);
  if (bracketed) {
    const unit = bracketed.at(2) ?? bracketed[3];
    const isIndex = /^\d+$/.test(unit);
    if (isUnit(unit) || (text.endsWith(']') && !isIndex)) return { name: bracketed[1], unit: unitOf(unit) };
  }
  const suffixed = /^(.+?)(?: in |[ ,_/]+)([^ ,_/]+)$/.exec(text);
  const unit = unitOf(suffixed?.[2] ?? '');
  return suffixed && ['µV', 'mV'].includes(unit) ? { name: suffixed[1], unit } : { name: text, unit: '' };
}

const KINDS: readonly (readonly [RegExp, string])[] = [
  // Shimmer's amplifier has a status byte, as in `EMG_Status1_CAL`.
  [/_status\d?(?:_|$)/i, 'trigger'],
  [/emg/i, 'emg'],
  [/fmg|(?<![a-z])fsr/i, 'fmg'],
  [/(?<![a-z])acc(?:el\w*|[xyz])?(?![a-z])/i, 'acc'],
  [/(?<![a-z])gyro?(?:scope|[xyz])?(?![a-z])/i, 'gyro'],
  // Without an axis it may be the adductor magnus.
  [/magnetometer|^mag$|(?<![a-z])mag[ ._-]?[xyz](?![a-z])/i, 'mag'],
  [/(?<![a-z])e[ck]g/i, 'ecg'],
  [/(?<![a-z])eeg/i, 'eeg'],
  [/(?<![a-z])eog/i, 'eog'],
  [/(?<![a-z])(?:force|moment|torque)(?![a-z])/i, 'force'],
  [/^(?:status|trig(?:ger)?\d*|sync)$/i, 'trigger'],
];

/** The kind that a channel's name or sensor type tells, if it tells one. */
export function kindOf(name: string): string | undefined {
  return KINDS.find(([pattern]) => pattern.test(name))?.[1];
}
