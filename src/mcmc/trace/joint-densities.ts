// The densities of the laws of arrays.
import { type Draw, mistake } from '../../model/syntax/tree.js';
import type { Tracer } from './tracer.js';

export function traceJoint(_tracer: Tracer, { law }: Draw): void {
  throw mistake(law.place, 'a fit cannot use a law of arrays.');
}
