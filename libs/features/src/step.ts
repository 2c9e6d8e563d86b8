import { type Column, InputError, type MethodSpec } from '@sinew/core';
import { SectionFilter } from '@sinew/kernels';
import { channelsOfKind } from '@sinew/signal';
import { type ChannelFeature, type ChunkOperator, commonOptions, type Layout, type SpatialFeature } from './feature.js';
import { features } from './registry.js';
import { waveletBandNames, waveletBands } from './wavelet-bands.js';
import type { Windows } from './windows.js';

/** One feature of an extractor, bound to its channels. */
export interface Step {
  readonly channels: readonly number[];
  readonly columns: readonly Column[];
  /** Each makes a copy of its channels, which `write` is given after the signal itself. */
  readonly filters: readonly ChunkOperator[];
  /** Writes the first window's columns from `at` on, and each next window's `stride` further. */
  write(bands: readonly Windows[], table: Float32Array, at: number, stride: number): void;
}

export function stepsOf(spec: MethodSpec, layout: Layout): Step[] {
  const feature = features.get(spec.type);
  if ('members' in feature) {
    return feature.members.flatMap(([{ name }, options]) =>
      stepsOf(features.schema.parse({ ...spec, ...options, type: name }), layout),
    );
  }
  const channels = channelsOfKind(layout, commonOptions.parse(spec).kind, spec.type);
  const own = { ...layout, channels: channels.map((c) => layout.channels[c]) };
  const { columns, ...step } = 'compute' in feature ? channelStep(feature, spec, own) : spatialStep(feature, spec, own);
  const named = columns.map(({ part, band, fromHz, channels: places }) => ({
    name: [spec.log ? `ln ${spec.type}` : spec.type, part, places.map((c) => own.channels[c].name).join('×')]
      .filter(Boolean)
      .join(' '),
    feature: spec.type,
    channels: places.map((c) => channels[c]),
    ...(band !== undefined && { band }),
    ...(fromHz !== undefined && { fromHz }),
  }));
  return [{ ...step, channels, columns: named }];
}

type Unnamed = Pick<Step, 'filters'> & { columns: ReturnType<SpatialFeature['columns']>; write: Step['write'] };

function channelStep(feature: ChannelFeature, spec: MethodSpec, layout: Layout): Unnamed {
  const { wavelet, log } = commonOptions.parse(spec);
  const parts = feature.parts?.(spec, layout) ?? [''];
  const count = layout.channels.length;
  const copy = (windows: Windows, table: Float32Array, at: number, stride: number): void => {
    const { width, size } = windows;
    const values = feature.compute(windows, spec, layout);
    const runs = log ? windows.logs(values) : values;
    for (let part = 0; part < parts.length; part++) {
      for (let from = part * size, to = at + part * count; from < (part + 1) * size; from += width, to += stride) {
        for (let c = 0; c < count; c++) table[to + c] = runs[from + c];
      }
    }
  };
  return {
    filters: [],
    columns: (wavelet ? waveletBandNames(wavelet) : ['']).flatMap((band) =>
      parts.flatMap((part) => layout.channels.map((_, c) => ({ part: `${band} ${part}`.trim(), channels: [c] }))),
    ),
    write(bands, table, at, stride) {
      if (!wavelet) {
        copy(bands[0], table, at, stride);
        return;
      }
      waveletBands(bands[0], wavelet).forEach((band, b) => copy(band, table, at + b * parts.length * count, stride));
    },
  };
}

function spatialStep(feature: SpatialFeature, spec: MethodSpec, layout: Layout): Unnamed {
  if (spec.wavelet) throw new InputError(`${spec.type}, wavelet`, 'this feature cannot be taken on wavelet bands.');
  const columns = feature.columns(spec, layout);
  return {
    columns,
    filters: [
      ...(feature.bands?.(spec, layout) ?? []).map((sections) => new SectionFilter(sections)),
      ...(feature.operators?.(spec, layout) ?? []),
    ],
    write(bands, table, at, stride) {
      const values = feature.computeRows(bands, spec);
      const rows = spec.log ? bands[0].logs(values) : values;
      for (let from = 0; from < rows.length; from += columns.length, at += stride)
        table.set(rows.subarray(from, from + columns.length), at);
    },
  };
}
