// Draws from a family, with R's recycling of parameters.
import { BLOCK, setValueAt, valueAt } from '../engine/memory.js';
import { type Constraint, checkEach, checkNumber, invalid } from '../validation/arguments.js';
import type { Family } from './families.js';
import type { Stream } from './stream.js';

/** A number, or numbers that are recycled along the draws. */
export type Parameter = number | ArrayLike<number>;

export const LENGTH: Constraint = {
  allowed: 'a whole number from 0 to 2^31 - 1',
  holds: (n) => n >= 0 && (n | 0) === n,
};

function checkParameter(family: Family, which: 0 | 1, value: unknown): Float64Array {
  const { caller, names, constraints } = family;
  if (typeof value !== 'object' || value === null) {
    return Float64Array.of(checkNumber(caller, names[which], value, constraints[which]));
  }
  const values = checkEach(caller, names[which], value, constraints[which]);
  if (values.length > 0) return values;
  throw invalid(RangeError, caller, names[which], 'a number or an array of at least one', value);
}

function drawAlike(stream: Stream, family: Family, n: number, p: number, q: number): Float64Array {
  checkNumber(family.caller, family.names[0], p, family.constraints[0]);
  checkNumber(family.caller, family.names[1], q, family.constraints[1]);
  family.checkPair?.(p, q);
  const constant = family.constant(p, q);
  if (constant !== undefined) return new Float64Array(n).fill(constant);
  const seat = stream.sit();
  const a = family.a(p, q);
  const b = family.b(p, q);
  for (let i = Math.min(n, BLOCK) - 1; i >= 0; i--) {
    setValueAt(seat.a, i, a);
    setValueAt(seat.b, i, b);
  }
  if (n !== 1) return stream.collect(n, (_, count) => family.fill(seat, count, stream));
  // Ports call this in loops, where the bulk path's overhead would be most of the cost.
  family.fill(seat, 1, stream);
  const single = new Float64Array(1);
  single[0] = valueAt(seat.out, 0);
  return single;
}

function drawRecycled(
  stream: Stream,
  family: Family,
  n: number,
  ps: Float64Array,
  qs: Float64Array,
): Float64Array {
  if (family.checkPair) for (let i = 0; i < n; i++) family.checkPair(ps[i % ps.length], qs[i % qs.length]);
  return stream.collect(n, (seat, count, done) => {
    let live = 0;
    for (let i = done; i < done + count; i++) {
      const p = ps[i % ps.length];
      const q = qs[i % qs.length];
      if (family.constant(p, q) !== undefined) continue;
      setValueAt(seat.a, live, family.a(p, q));
      setValueAt(seat.b, live++, family.b(p, q));
    }
    if (live > 0) family.fill(seat, live, stream);
    // Spreads the draws from the back, until no constant remains to go between them.
    for (let i = count - 1; i >= live; i--) {
      const constant = family.constant(ps[(done + i) % ps.length], qs[(done + i) % qs.length]);
      setValueAt(seat.out, i, constant ?? valueAt(seat.out, --live));
    }
  });
}

export function drawVariates(
  stream: Stream,
  family: Family,
  n: number,
  p: Parameter,
  q: Parameter,
): Float64Array {
  checkNumber(family.caller, 'n', n, LENGTH);
  if (typeof p === 'number' && typeof q === 'number') return drawAlike(stream, family, n, p, q);
  return drawRecycled(stream, family, n, checkParameter(family, 0, p), checkParameter(family, 1, q));
}
