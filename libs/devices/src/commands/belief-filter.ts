/** The settings of the Bayesian decoder. */
export interface BeliefSettings {
  /** Each window's probabilities are raised to this power. Neighbouring windows overlap, so each is worth less than 1. */
  readonly power: number;
  /** The chance, at each window, that rest is left or that a gesture ends. */
  readonly changeProbability: number;
  /** A gesture is commanded once the belief in it passes this. */
  readonly startAbove: number;
  /** It then lasts until the belief in it falls to this. */
  readonly stopBelow: number;
}

/** Added to each probability, so that no single window can overrule all those before it. */
const DOUBT = 0.01;
/** One gesture turns straight into another this much less often than it ends. */
const DIRECT_SHARE = 0.001;

/** The forward pass of a hidden Markov model whose states are a classifier's labels (Rabiner, 1989). */
export class BeliefFilter {
  private readonly beliefs: Float64Array;
  private commanded = -1;

  /** `rest` is the place of rest among the classes, or −1 where there is none. */
  constructor(
    public settings: BeliefSettings,
    classes: number,
    private readonly rest: number,
  ) {
    this.beliefs = new Float64Array(classes);
    this.reset();
  }

  reset(): void {
    const { beliefs, rest } = this;
    beliefs.fill(rest < 0 ? 1 / beliefs.length : 0);
    if (rest >= 0) beliefs[rest] = 1;
    this.commanded = -1;
  }

  beliefIn(label: number): number {
    return this.beliefs[label];
  }

  /** Takes one window's probabilities, and gives the class of the gesture to command, or −1 for none. */
  step(probabilities: ArrayLike<number>): number {
    const { beliefs, rest } = this;
    const { power, changeProbability: change, startAbove, stopBelow } = this.settings;
    const gestures = rest < 0 ? beliefs.length : beliefs.length - 1;
    const atRest = rest < 0 ? 0 : beliefs[rest];
    const ends = rest < 0 ? 0 : change;
    const turns = gestures === 1 ? 0 : rest < 0 ? change : change * DIRECT_SHARE;
    let total = 0;
    for (let k = 0; k < beliefs.length; k++) {
      const others = Math.max(0, 1 - atRest - beliefs[k]);
      const prior =
        k === rest
          ? atRest * (1 - change) + (1 - atRest) * ends
          : beliefs[k] * (1 - ends - turns) +
            (atRest * change) / gestures +
            (others * turns) / Math.max(1, gestures - 1);
      beliefs[k] = prior * (probabilities[k] + DOUBT) ** power;
      total += beliefs[k];
    }
    let best = 0;
    for (let k = 0; k < beliefs.length; k++) {
      beliefs[k] /= total;
      if (beliefs[k] > beliefs[best]) best = k;
    }
    if (best !== rest && beliefs[best] > startAbove) this.commanded = best;
    else if (this.commanded >= 0 && beliefs[this.commanded] <= stopBelow) this.commanded = -1;
    return this.commanded;
  }
}
