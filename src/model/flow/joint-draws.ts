// Draws from the laws of arrays.
import type { Evaluator } from '../meaning/evaluator.js';
import type { Elements } from '../meaning/machine.js';
import { type Law, mistake } from '../syntax/tree.js';
import type { Drawer } from './draws.js';
import type { Id } from './effects.js';

export function drawJoint(_evaluator: Evaluator<Id>, _drawer: Drawer, law: Law, _word: Id): Elements<Id> {
  throw mistake(law.place, 'a model cannot draw from a law of arrays.');
}
