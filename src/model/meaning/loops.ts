// The limit on a loop's turns.
import type { Place } from '../syntax/tree.js';
import type { Machine } from './machine.js';

/** Requires the number of turns that a `for` loop will take, or that a `while` loop has begun, to be within the limit. */
export function requireTurns<S>(
  machine: Machine<S>,
  turns: S,
  max: number,
  isWhile: boolean,
  place: Place,
): void {
  const describe = (x: number): string =>
    isWhile
      ? `this loop has not ended after ${max} turns. If it should run longer, raise maxIterations.`
      : `this loop would take ${x} turns, and maxIterations is ${max}. Raise it if that is meant.`;
  machine.require({ value: turns, min: 0, max, place, describe });
}
