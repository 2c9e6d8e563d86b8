import type { Reader } from '../reading/reader.js';
import { headText } from '../reading/text.js';
import { openTable } from './open-table.js';
import { probeText } from './probe.js';
import { tableOf } from './table.js';

/** A row for each sample and a column for each channel, with or without a header. */
export const delimitedReader: Reader = {
  name: 'delimited',
  placesColumns: true,
  detects: (head) => headText(head) !== undefined,
  open(source, hints) {
    const probe = probeText(source, hints);
    return openTable('delimited', { source, probe, table: tableOf(probe, source.name, hints), hints });
  },
};
