// The limit on a loop's turns.
import type { Loop, Place } from '../syntax/tree.js';
import { effectsOf, mentionsIn } from '../syntax/walk.js';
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

/** Whether the text alone shows that a loop, once begun, never ends. */
export function isEndless(loop: Loop): boolean {
  if (loop.kind === 'for' || loop.body.some((statement) => effectsOf(statement).breaks)) return false;
  const { writes } = effectsOf(loop);
  return !mentionsIn([loop.test]).some((variable) => writes.has(variable));
}

/** Fails a run that begins a turn of an endless loop. */
export function refuseEndless<S>(machine: Machine<S>, place: Place): void {
  const describe = (): string =>
    'this loop never ends, whatever maxIterations is: nothing in it changes its test, and it has no break.';
  machine.require({ value: machine.constant(1), min: 0, max: 0, place, describe });
}
