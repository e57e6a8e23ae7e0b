// Random points, a coordinate at a time. `outs` lists the address of each coordinate's block, as doubles, and
// `scratch` has BLOCK_BYTES for each coordinate.
import { affineBlock, divideBlocks } from '../arrays';
import { BLOCK_BYTES, Block, blockAt, bytesOf, Stream, wholeAt } from '../block';
import { add, mul, mulAdd, splat, sub } from '../lanes';
import { fillGammaParts, scaleByExp } from './gamma';
import { fillNormal } from './normal';
import { SCRATCH_B } from './scratch';

/** Eight values of one coordinate, from a row of the table: its mean, then coefficients up to `end`. @inline */
function combineEight(out: usize, normals: usize, row: usize, end: usize): void {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let at = row + 8;
  do {
    const coefficient = v128.load64_splat(at);
    a = mulAdd(v128.load(normals), coefficient, a);
    b = mulAdd(v128.load(normals, 16), coefficient, b);
    c = mulAdd(v128.load(normals, 32), coefficient, c);
    d = mulAdd(v128.load(normals, 48), coefficient, d);
    normals += BLOCK_BYTES;
    at += 8;
  } while (at < end);
  const mean = v128.load64_splat(row);
  v128.store(out, add(a, mean));
  v128.store(out, add(b, mean), 16);
  v128.store(out, add(c, mean), 32);
  v128.store(out, add(d, mean), 48);
}

/** Two coordinates in place, with the factor in registers. The table is as for any dimension. */
function combinePlane(xs: usize, ys: usize, count: i32, table: usize): void {
  const meanX = v128.load64_splat(table);
  const xx = v128.load64_splat(table, 8);
  const xy = v128.load64_splat(table, 16);
  const meanY = v128.load64_splat(table, 24);
  const yx = v128.load64_splat(table, 32);
  const yy = v128.load64_splat(table, 40);
  for (const end = xs + bytesOf(count); xs < end; xs += 16, ys += 16) {
    const x = v128.load(xs);
    const y = v128.load(ys);
    v128.store(xs, add(mulAdd(y, xy, mul(x, xx)), meanX));
    v128.store(ys, add(mulAdd(y, yy, mul(x, yx)), meanY));
  }
}

/** mean + factor z, for normals z in `scratch`. It finishes eight points at a time, which stay in the L1 cache. */
export function correlateNormals(
  outs: Block,
  scratch: Block,
  count: i32,
  table: Block,
  dimension: i32,
  isTriangular: bool,
): void {
  for (let i: usize = 0; i < bytesOf(count); i += 64) {
    for (let j = 0, row = table; j < dimension; j++, row += bytesOf(dimension + 1)) {
      combineEight(
        blockAt(outs, j) + i,
        scratch + i,
        row,
        row + bytesOf(isTriangular ? j + 2 : dimension + 1),
      );
    }
  }
}

export function fillMultivariateNormal(
  stream: Stream,
  outs: Block,
  scratch: Block,
  count: i32,
  table: Block,
  dimension: i32,
  isTriangular: bool,
): void {
  const isPlane = dimension === 2;
  for (let j = 0; j < dimension; j++)
    fillNormal(stream, isPlane ? blockAt(outs, j) : scratch + j * BLOCK_BYTES, count);
  if (isPlane) combinePlane(blockAt(outs, 0), blockAt(outs, 1), count, table);
  else correlateNormals(outs, scratch, count, table, dimension, isTriangular);
}

/** Multiplies each core by exp(-e / alpha) over the point's largest such factor, so that not all underflow. */
function applyExponentials(
  outs: usize,
  scratch: usize,
  count: i32,
  alphas: usize,
  dimension: i32,
  unit: f64,
): void {
  for (let j = 0; j < dimension; j++) {
    const exponents = scratch + j * BLOCK_BYTES;
    affineBlock(exponents, exponents, count, unit / load<f64>(alphas + bytesOf(j)), 0);
  }
  const end = scratch + dimension * BLOCK_BYTES;
  for (let top = scratch; top < scratch + bytesOf(count); top += 16) {
    let least = splat(Infinity);
    for (let at = top; at < end; at += BLOCK_BYTES) least = f64x2.pmin(least, v128.load(at));
    for (let at = top; at < end; at += BLOCK_BYTES) v128.store(at, sub(v128.load(at), least));
  }
  for (let j = 0; j < dimension; j++) {
    if (load<f64>(alphas + bytesOf(j)) < 1)
      scaleByExp(blockAt(outs, j), scratch + j * BLOCK_BYTES, count, -unit);
  }
}

/** Gammas over their sum. */
export function fillDirichlet(
  stream: Stream,
  outs: Block,
  scratch: Block,
  count: i32,
  alphas: Block,
  dimension: i32,
): void {
  let smallest: f64 = 1;
  let largest: f64 = 0;
  for (let j = 0; j < dimension; j++) {
    const alpha = load<f64>(alphas + bytesOf(j));
    fillGammaParts(stream, blockAt(outs, j), scratch + j * BLOCK_BYTES, count, alpha);
    smallest = min(smallest, alpha);
    largest = max(largest, alpha);
  }
  if (smallest < 1) applyExponentials(outs, scratch, count, alphas, dimension, min(largest, 1));
  memory.fill(SCRATCH_B, 0, bytesOf(count + 1));
  for (let j = 0; j < dimension; j++) {
    const out = blockAt(outs, j);
    for (let i: usize = 0; i < bytesOf(count); i += 16) {
      v128.store(i, add(v128.load(i, SCRATCH_B), v128.load(out + i)), SCRATCH_B);
    }
  }
  for (let j = 0; j < dimension; j++) divideBlocks(blockAt(outs, j), blockAt(outs, j), SCRATCH_B, count);
}

/** Adds 1 to the coordinate that each label names. The labels are `runs` runs of `count`, one for each point. */
export function tallyLabels(outs: Block, labels: Block, count: i32, runs: i32): void {
  for (let run = 0; run < runs; run++) {
    for (let i: usize = 0; i < bytesOf(count); i += 8, labels += 8) {
      const cell = blockAt(outs, wholeAt(labels)) + i;
      store<f64>(cell, load<f64>(cell) + 1);
    }
  }
}
