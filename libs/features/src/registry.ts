import { Registry } from '@sinew/core';
import { iav, isd, ld, ls, mav, mlk, msr, otherAmplitudes, rms } from './catalogue/amplitude.js';
import { ar, cc } from './catalogue/autoregression.js';
import { ALTIMEMY, ASOGBON, HJORTH, HUDGINS, KHUSHABA, TOSIN, WEARABLE } from './catalogue/citations.js';
import { fuzzyen, hfd, sampen } from './catalogue/complexity.js';
import { distribution, variance } from './catalogue/distribution.js';
import { history } from './catalogue/history.js';
import { hjorth, peaks, tdpsd } from './catalogue/moments.js';
import { quality, symbolicEntropy } from './catalogue/quality.js';
import { cov, phasors } from './catalogue/spatial.js';
import { spectral } from './catalogue/spectral.js';
import { cor, dasdv, mavfd, mavsd, mdiff, mfl, ssc, wamp, wl, zc } from './catalogue/steps.js';
import { wavelet } from './catalogue/wavelet.js';
import { defineGroup, type Feature } from './feature.js';

const plain = (...members: Feature[]): [Feature][] => members.map((member) => [member]);
const [htd, ls4] = [plain(mav, zc, ssc, wl), plain(ls, mfl, msr, wamp)];
const TOPOLOGY = 'Phinyomark et al., 2017';

export const features: Registry<Feature> = new Registry('feature', [
  ...[mav, iav, rms, isd, msr, mlk, ls, ld, ...otherAmplitudes],
  ...[wl, zc, ssc, wamp, mavfd, mavsd, dasdv, mfl, mdiff, cor],
  ...[variance, ...distribution, ...tdpsd, ...peaks, ...hjorth, ar, cc, sampen, fuzzyen, hfd, symbolicEntropy],
  ...[...spectral, ...wavelet, cov, history, ...phasors, ...quality],
  defineGroup('HTD', HUDGINS, htd),
  defineGroup('TDAR', TOPOLOGY, [...htd, [ar, { order: 4 }]]),
  defineGroup('LS4', WEARABLE, ls4),
  defineGroup('LS9', WEARABLE, [...ls4, ...plain(zc, rms, iav, dasdv, variance)]),
  defineGroup('TDPSD', ALTIMEMY, plain(...tdpsd)),
  defineGroup('TSTD', TOPOLOGY, plain(...tdpsd, mavfd, dasdv, wamp, zc, mfl, sampen)),
  defineGroup('COMB', 'Tkach et al., 2010', [...plain(wl, ssc, ld), [ar, { order: 9 }]]),
  defineGroup('HJORTH', HJORTH, plain(...hjorth)),
  defineGroup('ITD', ASOGBON, plain(isd, cor, mdiff, mlk)),
  defineGroup('MSWT', KHUSHABA, plain(...wavelet)),
  defineGroup('QUALITY', TOSIN, plain(...quality)),
]);
