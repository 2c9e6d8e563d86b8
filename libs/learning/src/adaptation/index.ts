export { loadAdapted } from './adapted.js';
export { WINDOW_STEP_MS } from './evidence.js';
export { type Examination, examine, movedRows } from './examine.js';
export { learnMemory } from './learn.js';
export { Patterns } from './patterns.js';
export { type AdaptiveState, adaptiveStateSchema, type Review, reviewSignal, stateAt } from './review.js';
export { channelBefore, distanceBetween, inverseOf, moverOf, type Placement } from './ring.js';
