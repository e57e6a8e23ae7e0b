// The saved form of a generator. docs/generators.md describes it; every version must stay readable.
import { stateLength } from '../engine/source.js';
import { COUNT, isRecord } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { ALGORITHMS, type Algorithm, isPossibleState } from './algorithms.js';
import type { Seed } from './seed.js';

const FORMAT = 'variates-rng';
const VERSION = 1;

/** Plain JSON from `rng.save()`. */
export interface SavedRng {
  /** Marks the object as a saved generator. */
  readonly format: typeof FORMAT;
  /** The version of the format, not of the package. */
  readonly version: number;
  /** What makes the generator's bits. */
  readonly algorithm: Algorithm;
  /** The seed. A bigint, which JSON lacks, is written as `{ bigint }`. */
  readonly seed:
    | number
    | string
    | {
        /** Its digits. */
        readonly bigint: string;
      };
  /** The indices of the `stream` calls that lead here from the seed. */
  readonly path: readonly number[];
  /** The generator's position, as text. */
  readonly state: string;
  /** A hash of the other fields, by which `restoreRng` knows damage. */
  readonly checksum: string;
}

export interface Snapshot {
  readonly algorithm: Algorithm;
  readonly seed: Seed;
  readonly path: readonly number[];
  /** 32-bit halves, as the engine holds them. */
  readonly state: number[];
}

function hex(half: number): string {
  return (half >>> 0).toString(16).padStart(8, '0');
}

/** FNV-1a of the fields in a fixed order. Nearly any state is valid, so nothing else would show damage. */
function checksumOf({ algorithm, seed, path, state }: Omit<SavedRng, 'checksum'>): string {
  const text = JSON.stringify([algorithm, seed, path, state]);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hex(hash);
}

export function encode({ algorithm, seed, path, state }: Snapshot): SavedRng {
  const fields = {
    format: FORMAT,
    version: VERSION,
    algorithm,
    seed: typeof seed === 'bigint' ? { bigint: String(seed) } : seed,
    path: [...path],
    state: state.map(hex).join(''),
  } as const;
  return { ...fields, checksum: checksumOf(fields) };
}

function damaged(field: string, allowed: string, value: unknown): RangeError {
  return new RangeError(
    `restoreRng: the saved state is damaged: ${field} must be ${allowed}; got ${show(value)}.`,
  );
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (cause) {
    throw new TypeError(`restoreRng: the saved state is not JSON; got ${show(text)}.`, { cause });
  }
}

function decodeSeed(seed: unknown): Seed {
  if (typeof seed === 'string' || Number.isSafeInteger(seed)) return seed as Seed;
  const digits = isRecord(seed) && Object.keys(seed).length === 1 ? seed.bigint : undefined;
  if (typeof digits === 'string' && /^-?\d+$/.test(digits)) return BigInt(digits);
  throw damaged('seed', 'a whole number, a string or { bigint }', seed);
}

function decodeState(algorithm: Algorithm, text: unknown): number[] {
  const length = stateLength(ALGORITHMS.indexOf(algorithm));
  if (typeof text !== 'string' || text.length !== 8 * length || /[^0-9a-f]/.test(text)) {
    throw damaged('state', `${8 * length} hexadecimal digits`, text);
  }
  const state = Array.from({ length }, (_, i) => Number.parseInt(text.slice(8 * i, 8 * i + 8), 16) | 0);
  if (!isPossibleState(algorithm, state)) throw damaged('state', `one that ${algorithm} can be in`, text);
  return state;
}

export function decode(input: unknown): Snapshot {
  const saved = typeof input === 'string' ? parse(input) : input;
  if (!isRecord(saved) || saved.format !== FORMAT) {
    const wanted = `what rng.save() returned, with format "${FORMAT}"`;
    throw new TypeError(`restoreRng: the saved state must be ${wanted}; got ${show(saved)}.`);
  }
  const { version, algorithm, path } = saved;
  if (typeof version === 'number' && version > VERSION) {
    throw new RangeError(
      `restoreRng: the saved state has format version ${version}, and this release reads up to ${VERSION}. Upgrade variates.`,
    );
  }
  if (version !== VERSION) throw damaged('version', String(VERSION), version);
  if (!ALGORITHMS.includes(algorithm as Algorithm)) {
    throw damaged('algorithm', `one of ${ALGORITHMS.join(', ')}`, algorithm);
  }
  if (!Array.isArray(path) || !path.every(COUNT.holds))
    throw damaged('path', 'an array of whole numbers', path);
  const seed = decodeSeed(saved.seed);
  const state = decodeState(algorithm as Algorithm, saved.state);
  if (saved.checksum !== checksumOf(saved as unknown as SavedRng)) {
    throw damaged('checksum', 'that of the other fields', saved.checksum);
  }
  return { algorithm: algorithm as Algorithm, seed, path: [...path], state };
}
