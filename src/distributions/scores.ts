// Scores of equal probability in two laws. Each goes by the nearer tail, so that no probability rounds to 1.
import type { Distribution } from './distribution.js';
import { type ScoreFunction, ScoreTable } from './score-table.js';

/** A table covers all scores but those with a tail this small. */
const RAREST = 1e-18;

/** The quantile of `to` at the probability that `from` gives to x, in the lower or the upper tail. */
export function matchTail(from: Distribution, to: Distribution, x: number, lower: boolean): number {
  const tail = from.tailAt(x, lower, false);
  if (tail > 1e-300) return to.quantileAt(tail, lower, false);
  return to.quantileAt(from.tailAt(x, lower, true), lower, true);
}

/** The table that turns scores, whose law is symmetric about 0, into values of `law`. */
export function quantilesByScore(scores: Distribution, law: Distribution): ScoreTable {
  const curve: ScoreFunction = {
    at: (score) => matchTail(scores, law, score, score < 0),
    range: law.support,
    endOfStep: law.discrete ? (value, near) => matchTail(law, scores, value, near < 0) : undefined,
  };
  return new ScoreTable(curve, -scores.quantileAt(RAREST, true, false));
}
