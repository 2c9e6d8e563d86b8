import { unitOf } from '../../columns/units.js';
import { cleanText } from '../../reading/text.js';
import { headingOf, type Vendor } from '../layout.js';

/** The "Simple Text Format" of BioSPPy and BITalino's tools, whose comments are settings such as `# Labels:= EMG`. */
export const simpleText: Vendor = ({ lines, decode }) => {
  const setting = (key: string): string | undefined =>
    lines
      .slice(0, 20)
      .map((line) => new RegExp(`^# *${key}:= *(.*)`, 'i').exec(line)?.[1])
      .find(Boolean);
  const [labels, units = ''] = [setting('Labels'), setting('Units')];
  if (labels === undefined) return undefined;
  return {
    format: 'delimited',
    headings({ numeric, width }) {
      const cellsOf = (text: string): string[] | undefined =>
        [/\t/, /[,;]/, /\s+/]
          .map((separator) => decode(text).split(separator).map(cleanText).filter(Boolean))
          .find(({ length }) => length === numeric.length);
      const [names, written] = [cellsOf(labels), cellsOf(units)];
      return Array.from({ length: width }, (_, c) =>
        headingOf(names?.at(c) ?? '', { unit: unitOf(written?.at(c) ?? '') }),
      );
    },
  };
};
