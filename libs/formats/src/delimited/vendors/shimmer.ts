import { unitOf } from '../../columns/units.js';
import { cleanText } from '../../reading/text.js';
import { splitCells } from '../cells.js';
import { headingOf, HIDDEN, type Vendor } from '../layout.js';

const FORMS = /^(?:(?:RAW|CAL|UNCAL)(?:([\t,;])|$))+[\t,;]*$/;

/**
 * ShimmerCapture and Multi Shimmer Sync, which write a row each of names, of `RAW` or `CAL`, and of units. Where a signal
 * is there in both forms, the calibrated one is read. Consensys writes a plain table.
 */
export const shimmer: Vendor = ({ lines, decode }) => {
  const at = lines.slice(0, 6).findIndex((line) => FORMS.test(line));
  if (at < 1) return undefined;
  const separator = /[\t,;]/.exec(lines[at])?.[0] ?? '\t';
  const [names, forms, units] = [at - 1, at, at + 1].map((row) =>
    splitCells(decode(lines.at(row) ?? ''), { separator }),
  );
  const isCalibrated = (name: string): boolean => names.some((other, c) => other === name && forms[c] === 'CAL');
  const headings = names.map((name, c) =>
    headingOf(cleanText(name), {
      unit: unitOf((units.at(c) ?? '').replace(/\*$|^no[ _]units?$/i, '')),
      isLeftOut: forms[c] !== 'CAL' && isCalibrated(name),
    }),
  );
  const time = names.findIndex((name, c) => /time ?stamp/i.test(name) && forms[c] === 'CAL');
  return {
    format: 'shimmer',
    timeColumn: time < 0 ? undefined : time + 1,
    rewrite: (line, row) => (row <= at + 1 ? HIDDEN : line),
    headings: () => headings,
  };
};
