import { splitCells } from '../cells.js';
import { headingsOf } from '../header.js';
import { HIDDEN, type Vendor } from '../layout.js';

/** A section's title stands alone on its line, but for the separators with which a spreadsheet pads it. */
const TITLE = /^"?([A-Z][A-Za-z ]+)[",;\t ]*$/;

/** Vicon Nexus. Only the section of devices is read. The row above its headings names each device, once. */
export const vicon: Vendor = ({ lines, place }) => {
  const start = lines.findIndex(
    (line, at) => TITLE.exec(line)?.[1] === 'Devices' && /^"?\d/.test(lines.at(at + 1) ?? ''),
  );
  if (start < 0) return undefined;
  const sampleRateHz = Number.parseFloat(lines[start + 1].replace('"', ''));
  let next: number | undefined;
  return {
    format: 'vicon',
    rewrite(line, at) {
      if (at > start + 4 && next === undefined && TITLE.test(line)) next = at + 1;
      return at <= start + 1 || next !== undefined || /^[",;\t ]*$/.test(line) ? HIDDEN : line;
    },
    headings(probe) {
      const devices = splitCells(lines.at(start + 2) ?? '', probe.dialect);
      return headingsOf(probe, place)?.map((heading, column) => {
        const device = devices.slice(0, column + 1).findLast(Boolean) ?? '';
        // The first two columns count frames and the samples within each, in whatever language they are named.
        return {
          ...heading,
          sampleRateHz,
          isLeftOut: column < 2,
          kind: / - (?:Force|Moment|CoP)$/.test(device) ? 'force' : undefined,
        };
      });
    },
    warnings: () => [next !== undefined && `The tables from line ${next} on are not of devices, and are passed over.`],
  };
};
