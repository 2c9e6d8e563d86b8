import { Registry } from '@sinew/core';
import { auto } from './auto/auto.js';
import { live } from './auto/live.js';
import { mtd1, mtd2, mtd3, mtd4 } from './cunha/detectors.js';
import { labels } from './labels/labels.js';
import { pires } from './pires/pires.js';
import { realign } from './labels/realign.js';
import type { Segmenter } from './segmenter.js';
import { stored } from './labels/stored.js';
import { hodgesBui, teagerKaiser } from './detection/thresholds.js';

export const segmenters: Registry<Segmenter, 'from'> = new Registry(
  'segmenter',
  [auto, live, mtd1, mtd2, mtd3, mtd4, pires, hodgesBui, teagerKaiser, realign, labels, stored],
  'from',
);
