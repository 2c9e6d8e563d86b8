import { InputError } from '@sinew/core';
import { z } from 'zod';
import { openTable } from '../delimited/open-table.js';
import { probeText } from '../delimited/probe.js';
import { columnOf } from '../delimited/table.js';
import type { Reader } from '../reading/reader.js';
import { cleanText, headText } from '../reading/text.js';
import { kindOf } from '../columns/units.js';

const devicesSchema = z
  .record(
    z.string(),
    z.object({
      position: z.number().default(0),
      'sampling rate': z.coerce.number().positive(),
      column: z.array(z.string()).min(1),
      label: z.array(z.string()),
      sensor: z.array(z.string()).default([]),
      resolution: z.array(z.number()).default([]),
    }),
  )
  .refine((devices) => Object.keys(devices).length > 0);

/**
 * PLUX OpenSignals text, from BITalino and biosignalsplux. Values stay as written, which is in ADC counts: the header's
 * sensor types are set by hand, and a transfer function chosen by them would be a guess.
 */
export const openSignalsReader: Reader = {
  name: 'opensignals',
  placesColumns: true,
  detects: (head) => /^\s*# OpenSignals Text File Format/i.test(headText(head) ?? ''),
  open(source, hints) {
    const probe = probeText(source, hints);
    const devices = devicesOf(probe.above, source.name);
    // Each device's columns are a counter, its digital lines and then its analog channels.
    const columns = devices.flatMap((device, d) =>
      device.column.map((written, at) => {
        const analog = at - (device.column.length - device.label.length);
        const name = cleanText(devices.length > 1 ? `${written} (device ${d + 1})` : written);
        return {
          name,
          text: name,
          isAnalog: analog >= 0,
          sensor: device.sensor[analog] ?? '',
          sampleRateHz: device['sampling rate'],
        };
      }),
    );
    const labelColumn = columnOf(hints.labelColumn, 'labelColumn', columns, source.name);
    const channels = columns.flatMap(({ name, isAnalog, sensor, sampleRateHz }, column) =>
      isAnalog && column !== labelColumn ? [{ column, name, unit: '', kind: kindOf(sensor), sampleRateHz }] : [],
    );
    const [{ column, resolution }] = devices;
    const bits = resolution.length === column.length && column[0] === 'nSeq' ? resolution[0] : 32;
    const counter = column[0] === 'nSeq' ? { column: 0, modulus: 2 ** bits } : undefined;
    const table = { width: columns.length, channels, labelColumn, counter, warnings: [] };
    return openTable('opensignals', { source, probe, table, hints });
  },
};

function devicesOf(header: readonly string[], fileName: string): z.output<typeof devicesSchema>[string][] {
  try {
    const json = header.find((line) => /^#\s*\{/.test(line))?.slice(1) ?? '';
    return Object.values(devicesSchema.parse(JSON.parse(json))).sort((a, b) => a.position - b.position);
  } catch {
    // The parser's message would quote the header, whose comments may name the patient.
    throw new InputError(`${fileName}, line 2`, 'the OpenSignals header is missing or damaged. Export the file again.');
  }
}
