import { byCase } from '../../javascript/loops.js';
import { REFERENCE } from '../../javascript/ours.js';
import { casesOn } from './variates.js';

export const cases = byCase({ 'xoshiro256++': casesOn(REFERENCE) });
