// Shuffles of, and choices from, a user's array.
import type { Source } from '../engine/source.js';
import { COUNT, checkBoolean, checkNumber, checkOptions, invalid } from '../validation/arguments.js';
import { checkWeights } from '../validation/weights.js';
import { checkAliasSize } from './alias.js';
import {
  distinctIndices,
  distinctWeightedIndices,
  type IndexDraw,
  uniformIndices,
  weightedIndices,
} from './indices.js';
import { type Fillable, LONGEST_ARRAY } from './rows.js';

/** An array or a typed array, whose items can be shuffled or chosen. */
export type Population = readonly unknown[] | Fillable;

/** What `rng.choice` gives for `Items`. */
export type Chosen<Items> = Items extends number
  ? Float64Array<ArrayBuffer>
  : Items extends readonly (infer Item)[]
    ? Item[]
    : Items;

/** The options of `rng.choice`. */
export interface ChoiceOptions {
  /** Whether an item can be chosen again; default false. */
  readonly replace?: boolean;
  /** One for each item, in any unit. Each draw is in proportion to the weights of the items left. */
  readonly weights?: ArrayLike<number>;
}

type Slots = { [index: number]: unknown; readonly length: number };

const CALLER = 'rng.choice';
/** V8 ends the process when an ordinary array grows much past this. */
const LONGEST_LIST = 1e8;
/** V8 makes a longer `new Array(n)` a hash table. */
const LONGEST_PREALLOCATED = 1 << 25;

function isPopulation(items: unknown): items is Slots {
  return Array.isArray(items) || (ArrayBuffer.isView(items) && 'length' in items);
}

export function shuffle(source: Source, array: unknown): void {
  if (!isPopulation(array))
    throw invalid(TypeError, 'rng.shuffle', 'array', 'an array or a typed array', array);
  if (Array.isArray(array) && Object.isFrozen(array) && array.length > 0) {
    throw invalid(
      TypeError,
      'rng.shuffle',
      'array',
      'writable, not frozen (rng.choice gives a shuffled copy)',
      array,
    );
  }
  uniformIndices(array.length, 1)(source, array.length, (indices, start) =>
    swap(array, detach(indices, array), start),
  );
}

/** An ordinary array may have accessors that call the engine, and so must not be read beside a view of it. */
function detach(indices: Float64Array, items: Slots): Float64Array {
  return Array.isArray(items) ? indices.slice() : indices;
}

function swap(array: Slots, partners: Float64Array, start: number): void {
  for (let i = 0; i < partners.length; i++) {
    const partner = partners[i] >>> 0;
    const item = array[partner];
    array[partner] = array[start + i];
    array[start + i] = item;
  }
}

function gather(out: Slots, items: Slots, indices: Float64Array, start: number): void {
  for (let i = 0; i < indices.length; i++) out[start + i] = items[indices[i] >>> 0];
}

function checkAtMost(size: number, most: number, why: string): void {
  if (size > most) throw invalid(RangeError, CALLER, 'size', `at most ${most}, ${why}`, size);
}

function planDraw(n: number, size: number, options: ChoiceOptions): IndexDraw {
  checkOptions(CALLER, options, ['replace', 'weights']);
  const replace = options.replace !== undefined && checkBoolean(CALLER, 'replace', options.replace);
  if (n === 0) checkAtMost(size, 0, 'as there are no items');
  if (!replace) checkAtMost(size, n, 'the number of items, unless replace is true');
  if (options.weights === undefined) return replace ? uniformIndices(n, 0) : distinctIndices(n);
  const weights = checkWeights(CALLER, 'weights', options.weights);
  if (weights.length !== n) {
    throw invalid(RangeError, CALLER, 'the length of weights', `${n}, the number of items`, weights.length);
  }
  if (replace) {
    checkAliasSize(CALLER, weights);
    return weightedIndices(weights);
  }
  let positive = 0;
  for (let i = 0; i < n; i++) positive += +(weights[i] > 0);
  checkAtMost(size, positive, 'the number of weights above 0, unless replace is true');
  return distinctWeightedIndices(weights);
}

function allocateLike(items: Slots | number, size: number): Slots {
  checkAtMost(size, Array.isArray(items) ? LONGEST_LIST : LONGEST_ARRAY, 'the length of the longest array');
  if (typeof items === 'number') return new Float64Array(size);
  if (Array.isArray(items)) return size > LONGEST_PREALLOCATED ? [] : new Array(size);
  // By the tag, because a subclass such as Node's Buffer may have another kind of constructor.
  const Kind = globalThis[(items as Fillable)[Symbol.toStringTag]];
  return new Kind(size);
}

export function choose(source: Source, items: unknown, size: unknown, options: ChoiceOptions = {}): unknown {
  if (typeof items !== 'number' && !isPopulation(items)) {
    throw invalid(TypeError, CALLER, 'items', 'an array, a typed array or a number of items', items);
  }
  const n = typeof items === 'number' ? checkNumber(CALLER, 'items', items, COUNT) : items.length;
  const length = size === undefined ? n : checkNumber(CALLER, 'size', size, COUNT);
  const draw = planDraw(n, length, options);
  const out = allocateLike(items, length);
  draw(source, length, (indices, start) => {
    if (typeof items === 'number') (out as Float64Array).set(indices, start);
    else gather(out, items, detach(indices, items), start);
  });
  return out;
}
