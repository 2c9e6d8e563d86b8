/** Part of a training set. A solver that stops short of its optimum says so here, with the cure, and its model is still used. */
export interface Warns {
  readonly warn?: (warning: string) => void;
}
