// Hamiltonian dynamics in coordinates that the metric has whitened: a step v there moves the position by
// scale (v + sum of f_k u_k (u_k . v)), for orthonormal directions u_k.
//
// Vectors have `size` values, a multiple of 8, and are padded with zeros. Several follow one another in
// - a point: the position, the gradient, the whitened gradient and the momentum;
// - a metric: the scales, the factors f, and each direction;
// - a tree: the momenta at its first and last points, and the sum of all its momenta.
import { Block, bytesOf } from '../block';
import { add, first, mul, mulAdd, second, splat } from '../lanes';
import { addScaled, dot } from './gradient';

/** out += sum of f_k u_k (u_k . out). The directions are orthogonal, so each may be taken in turn. @inline */
function stretch(out: usize, metric: usize, rank: i32, size: i32): void {
  const bytes = bytesOf(size);
  for (let k = 0; k < rank; k++) {
    const direction = metric + (2 + k) * bytes;
    addScaled(out, direction, size, load<f64>(metric + bytes + bytesOf(k)) * dot(direction, out, size));
  }
}

/** Half a step of the momentum, and a whole one of the position, which is also written to `position`. */
export function drift(point: Block, position: Block, metric: Block, rank: i32, size: i32, step: f64): void {
  const bytes = bytesOf(size);
  const halves = splat(0.5 * step);
  const steps = splat(step);
  for (let i: usize = 0; i < bytes; i += 16) {
    const momentum = mulAdd(v128.load(point + 2 * bytes + i), halves, v128.load(point + 3 * bytes + i));
    v128.store(point + 3 * bytes + i, momentum);
    v128.store(position + i, momentum);
  }
  stretch(position, metric, rank, size);
  for (let i: usize = 0; i < bytes; i += 16) {
    const moved = mulAdd(mul(v128.load(position + i), v128.load(metric + i)), steps, v128.load(point + i));
    v128.store(point + i, moved);
    v128.store(position + i, moved);
  }
}

/** Takes in the gradient, makes half a step of the momentum, and makes `tree` that of this point alone. Returns the kinetic energy. */
export function kick(
  point: Block,
  gradient: Block,
  tree: Block,
  metric: Block,
  rank: i32,
  size: i32,
  step: f64,
): f64 {
  const bytes = bytesOf(size);
  const halves = splat(0.5 * step);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(point + bytes + i, v128.load(gradient + i));
    v128.store(point + 2 * bytes + i, mul(v128.load(gradient + i), v128.load(metric + i)));
  }
  stretch(point + 2 * bytes, metric, rank, size);
  let squares = splat(0);
  for (let i: usize = 0; i < bytes; i += 16) {
    const momentum = mulAdd(v128.load(point + 2 * bytes + i), halves, v128.load(point + 3 * bytes + i));
    v128.store(point + 3 * bytes + i, momentum);
    v128.store(tree + i, momentum);
    v128.store(tree + bytes + i, momentum);
    v128.store(tree + 2 * bytes + i, momentum);
    squares = mulAdd(momentum, momentum, squares);
  }
  return 0.5 * (first(squares) + second(squares));
}

/** @inline */
function isPositive(parts: v128): bool {
  return first(parts) + second(parts) > 0;
}

/**
 * Adds `next` to `tree`, after its last point or, with `reversed`, before its first. Returns 1 if the whole has not
 * turned back, nor has either tree with the nearest point of the other (Betancourt, 2017, and Stan's further checks).
 */
export function joinTrees(tree: Block, next: Block, size: i32, reversed: i32): i32 {
  const bytes = bytesOf(size);
  const far = reversed ? tree + bytes : tree;
  const near = reversed ? tree : tree + bytes;
  let wholeStart = splat(0);
  let wholeEnd = wholeStart;
  let earlyStart = wholeStart;
  let earlyEnd = wholeStart;
  let lateStart = wholeStart;
  let lateEnd = wholeStart;
  for (let i: usize = 0; i < bytes; i += 16) {
    const start = v128.load(far + i);
    const before = v128.load(near + i);
    const after = v128.load(next + i);
    const end = v128.load(next + bytes + i);
    const own = v128.load(tree + 2 * bytes + i);
    const added = v128.load(next + 2 * bytes + i);
    wholeStart = mulAdd(add(own, added), start, wholeStart);
    wholeEnd = mulAdd(add(own, added), end, wholeEnd);
    earlyStart = mulAdd(add(own, after), start, earlyStart);
    earlyEnd = mulAdd(add(own, after), after, earlyEnd);
    lateStart = mulAdd(add(added, before), before, lateStart);
    lateEnd = mulAdd(add(added, before), end, lateEnd);
    v128.store(near + i, end);
    v128.store(tree + 2 * bytes + i, add(own, added));
  }
  const isWholeOpen = isPositive(wholeStart) && isPositive(wholeEnd);
  return i32(
    isWholeOpen &&
      isPositive(earlyStart) &&
      isPositive(earlyEnd) &&
      isPositive(lateStart) &&
      isPositive(lateEnd),
  );
}
