import * as kernel from '../engine/kernels.js';
import { BLOCK } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { withWorkspace } from '../engine/workspace.js';
import { checkBigInteger, invalid } from '../validation/arguments.js';
import { apply, repeat } from './affine.js';
import type { Algorithm } from './algorithms.js';

const PCG_MULTIPLIER = 0x2360ed051fc65da44385df649fccf645n;
/** The algorithms that cannot jump go through every word, which for this many takes some seconds. */
const LONGEST_WALK = 1e10;

function readInteger(halves: readonly number[], from: number, to: number): bigint {
  return halves.slice(from, to).reduceRight((sum, half) => (sum << 32n) | BigInt(half >>> 0), 0n);
}

function writeInteger(halves: number[], from: number, to: number, value: bigint): void {
  for (let i = from; i < to; i++) halves[i] = Number(BigInt.asIntN(32, value >> BigInt(32 * (i - from))));
}

/** The layouts are those of assembly/generators/pcg.ts and philox.ts. */
function jump(algorithm: 'pcg64' | 'philox', state: number[], words: bigint): number[] {
  if (algorithm === 'pcg64') {
    const step = { a: PCG_MULTIPLIER, c: readInteger(state, 4, 8), m: 1n << 128n };
    writeInteger(state, 0, 4, apply(repeat(step, words % step.m), readInteger(state, 0, 4)));
  } else {
    const position = 4n * readInteger(state, 4, 12) + BigInt(state[12]) + words;
    writeInteger(state, 4, 12, position >> 2n);
    state[12] = Number(position & 3n);
  }
  return state;
}

export function advance(source: Source, algorithm: Algorithm, n: unknown): void {
  const words = checkBigInteger('rng.advance', 'n', n, 0n);
  if (algorithm === 'pcg64' || algorithm === 'philox') {
    source.setState(jump(algorithm, source.state(), words));
    return;
  }
  if (words > LONGEST_WALK) {
    const allowed = `at most 1e10 for ${algorithm}, which cannot jump (pcg64 and philox can; or use rng.stream)`;
    throw invalid(RangeError, 'rng.advance', 'n', allowed, n);
  }
  withWorkspace((workspace) => {
    const discarded = workspace.block();
    for (let left = Number(words); left > 0; left -= BLOCK) {
      kernel.takeWords(source.handle(), discarded, Math.min(BLOCK, left));
    }
  });
}
