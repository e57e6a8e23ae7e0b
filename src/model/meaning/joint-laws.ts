// The laws of arrays.
import { type Law, mistake } from '../syntax/tree.js';
import type { Evaluator } from './evaluator.js';
import type { Shape } from './machine.js';

/** Checks the law's arguments, and gives the shape of one draw. */
export function jointShape<S>(_evaluator: Evaluator<S>, law: Law): Shape<S> {
  throw mistake(law.place, 'a model cannot draw from a law of arrays.');
}
