// The jumps of a density that is a function, and so spells nothing out: bisection between the points of a grid.

import * as math from '../engine/math.js';
import { BLOCK } from '../engine/memory.js';
import { type Jump, type Jumps, MOST_JUMPS } from '../formula/jumps.js';
import { gridBetween } from './grid.js';
import type { Evaluate } from './user-curve.js';

const DETAIL = 2048;
/** Halving halves a smooth change and leaves a jump whole, so a change that shrinks this much has no jump. */
const SMOOTH_SHARE = 1 / 64;
/** A smaller change in the log density may be rounding. */
const LEAST_JUMP = 1e-9;

type Point = readonly [x: number, logDensity: number];

interface Bracket {
  /** The interval that is searched, and the part of it with the steepest change so far. */
  readonly whole: readonly [Point, Point];
  low: Point;
  high: Point;
}

function changeBetween(a: Point, b: Point): number {
  return a[1] === b[1] ? 0 : Math.abs(a[1] - b[1]);
}

/** @param level the logarithm of the least mass around a jump that matters */
export function bisectJumps(logDensity: Evaluate, cuts: readonly number[], level: number): Jumps {
  const list: Jump[] = [];
  const open: Bracket[] = [];
  const search = (low: Point, high: Point): void => {
    if (changeBetween(low, high) > LEAST_JUMP) open.push({ whole: [low, high], low, high });
  };
  for (let k = 1; k < cuts.length; k++) {
    const xs = gridBetween(cuts[k - 1], cuts[k], DETAIL);
    const logs = logDensity(xs);
    for (let i = 1; i < xs.length; i++) {
      const logMass = Math.max(logs[i - 1], logs[i]) + math.log(Math.abs(xs[i]));
      if (logMass > level && logMass < Infinity) search([xs[i - 1], logs[i - 1]], [xs[i], logs[i]]);
    }
  }
  while (open.length > 0 && list.length <= MOST_JUMPS) {
    const brackets = open.splice(-BLOCK);
    const middles = brackets.map(({ low, high }) => low[0] + (high[0] - low[0]) / 2);
    const logs = logDensity(middles);
    brackets.forEach((bracket, i) => {
      const { whole, low, high } = bracket;
      const middle: Point = [middles[i], logs[i]];
      if (middles[i] > low[0] && middles[i] < high[0]) {
        if (changeBetween(low, middle) > changeBetween(middle, high)) bracket.high = middle;
        else bracket.low = middle;
        const least = Math.max(SMOOTH_SHARE * changeBetween(...whole), LEAST_JUMP);
        if (changeBetween(bracket.low, bracket.high) >= least) open.push(bracket);
      } else {
        list.push([low[0], high[0]]);
        search(whole[0], low);
        search(high, whole[1]);
      }
    });
  }
  return { list: list.sort((a, b) => a[0] - b[0]), isComplete: list.length <= MOST_JUMPS };
}
