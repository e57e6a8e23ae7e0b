/** In the order of Algorithm in assembly/generators/algorithms.ts. */
export const ALGORITHMS = ['xoshiro256++', 'pcg64', 'sfc64', 'philox', 'mt19937'] as const;

/** The name of an algorithm for a generator's bits. */
export type Algorithm = (typeof ALGORITHMS)[number];

export const DEFAULT_ALGORITHM: Algorithm = 'xoshiro256++';

/** Whether a generator can be in a state, given as 32-bit halves. The kernels rely on it. */
export function isPossibleState(algorithm: Algorithm, state: readonly number[]): boolean {
  const endsInIndexUpTo = (limit: number): boolean =>
    state.at(-1) === 0 && (state.at(-2) as number) >>> 0 <= limit;
  switch (algorithm) {
    case 'xoshiro256++':
      return [0, 1, 2, 3].every((lane) => state.some((half, i) => half !== 0 && (i >> 1) % 4 === lane));
    case 'pcg64':
      return (state[4] & 1) === 1;
    case 'sfc64':
      return true;
    case 'philox':
      return endsInIndexUpTo(3);
    case 'mt19937':
      return endsInIndexUpTo(624) && state.slice(1, 624).some((value) => value !== 0);
  }
}
