// What is read off a table of masses, and the tails beside it.
import type { Distribution } from '../distributions/distribution.js';
import { checkedMoments, type Moments } from './conditional.js';
import { type PmfTail, sumOfPowers } from './pmf-tail.js';

const LEAST_NORMAL = 2.2250738585072014e-308;

/** How much the rounding of subnormal masses, and of the next one to 0, may come to. */
export function underflowOf(masses: Float64Array): number {
  let count = 0;
  for (let i = 0; i < masses.length; i++) if (masses[i] > 0 && masses[i] < LEAST_NORMAL) count++;
  return count * Number.MIN_VALUE;
}

/** Whether masses fall and then rise, by more than rounding. */
export function hasDip(masses: Float64Array): boolean {
  let [highest, lowest] = [0, Infinity];
  for (let i = 0; i < masses.length; i++) {
    const mass = masses[i];
    if (mass > (1 + 1e-6) * lowest) return true;
    highest = Math.max(highest, mass);
    if (mass < (1 - 1e-6) * highest) lowest = Math.min(lowest, mass);
  }
  return false;
}

export function massOf(tails: readonly PmfTail[]): number {
  return tails.reduce((sum, { table, unknown }) => sum + table.total + unknown, 0);
}

/** The moments of a table's law, which has the given mass, together with tails. */
export function momentsWith(law: Distribution | undefined, mass: number, tails: readonly PmfTail[]): Moments {
  const ends = tails.flatMap(({ table }) => table.panels).sort((a, b) => b.mass - a.mass);
  const about = law?.mean ?? (Number.isFinite(ends[0].low) ? ends[0].low : ends[0].high);
  const total = tails.reduce((sum, { table }) => sum + table.total, mass);
  const variance = law?.variance ?? 0;
  return checkedMoments('pmf', about, (order) => {
    let value = order === 1 ? 0 : variance * (mass / total);
    let size = order === 1 ? Math.sqrt(variance) : value;
    let doubt = 0;
    for (const tail of tails) {
      const term = sumOfPowers(tail, about, order) / total;
      const distance = Math.abs(tail.edge - about);
      value += term;
      size += Math.abs(term);
      doubt += (tail.unknown / total) * distance * (order === 1 ? 1 : distance);
    }
    return [value, size, doubt];
  });
}
