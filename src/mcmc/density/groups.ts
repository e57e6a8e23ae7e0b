// Finds the vectors in a trace. The rows of a likelihood are the same operations on other numbers, whether the text
// wrote them with arrays or with a loop.
//
// A node that is read from more than one place is a root, and has a cell. Every other node belongs to the root that it
// leads to. Roots whose own nodes have the same pattern, and that do not depend on one another, make a group.
import { codeOf } from '../../compiler/program.js';
import { arityOf, CALL, type Trace, UNKNOWN } from '../trace/trace.js';

/** In a pattern, an operand that is not one of the root's own nodes. */
export const [CONSTANT, CELL] = [-1, -2];

/** Fewer roots than this are quicker one number at a time. */
export const SMALLEST_GROUP = 8;
const LARGEST_PATTERN = 4000;
/** A lone root with more nodes than this is probably a sum, whose addends may make a group. */
const LARGE_ROOT = 40;

export interface Group {
  /** Four numbers for each node: its code, and its operands as places in the pattern, CONSTANT or CELL. */
  readonly pattern: Int32Array;
  readonly roots: number[];
  /** It depends only on groups of lower levels. Terms come after all. */
  readonly level: number;
  readonly isTerm: boolean;
}

export class Forest {
  readonly groups: Group[] = [];
  /** For each node, its root; -1 if nothing needs it. */
  private readonly owners: Int32Array;
  /** The nodes, root after root, and where each root's start. */
  private readonly members: Int32Array;
  private readonly starts: Int32Array;

  /** @param forced nodes that must be roots */
  constructor(
    private readonly trace: Trace,
    terms: readonly number[],
    forced: readonly number[],
  ) {
    const { length } = trace;
    this.owners = new Int32Array(length).fill(-1);
    this.starts = new Int32Array(length + 1);
    for (const roots of [terms, forced]) for (const id of roots) this.owners[id] = id;
    this.assignOwners();
    this.members = this.sortByOwner();
    const isTerm = new Uint8Array(length);
    for (const id of terms) isTerm[id] = 1;
    this.group(isTerm);
  }

  /** A root's nodes, in order. The root is the last. */
  nodesOf(root: number): Int32Array {
    return this.members.subarray(this.starts[root], this.starts[root + 1]);
  }

  /** The reference that is operand k of a root's node at some place. */
  operandOf(root: number, place: number, k: number): number {
    return this.trace.operands[3 * this.members[this.starts[root] + place] + k];
  }

  /** The addends of the long sums that no group holds. */
  loneAddends(): number[] {
    const { trace, owners } = this;
    const add = codeOf('add');
    const addends: number[] = [];
    for (const { pattern, roots } of this.groups) {
      if (roots.length >= SMALLEST_GROUP || pattern.length < 4 * LARGE_ROOT) continue;
      for (const root of roots) {
        const depths = new Map<number, number>();
        const sums = [...this.nodesOf(root)].filter((id) => trace.codes[id] === add);
        for (const id of sums) depths.set(id, 1 + (depths.get(trace.operands[3 * id]) ?? 0));
        for (const id of sums.reverse()) {
          const [before, addend] = [trace.operands[3 * id], trace.operands[3 * id + 1]];
          if ((depths.get(id) as number) < SMALLEST_GROUP) continue;
          if (depths.has(before)) depths.set(before, SMALLEST_GROUP);
          if (addend >= 0 && owners[addend] === root) addends.push(addend);
        }
      }
    }
    return addends;
  }

  private assignOwners(): void {
    const { trace, owners, starts: sizes } = this;
    let [owner, isCall] = [0, false];
    const claim = (operand: number): void => {
      if (operand >= 0)
        owners[operand] = !isCall && (owners[operand] === -1 || owners[operand] === owner) ? owner : operand;
    };
    for (let id = trace.length - 1; id >= 0; id--) {
      if (owners[id] === -1) continue;
      if (trace.codes[id] >= UNKNOWN || sizes[owners[id] + 1] >= LARGEST_PATTERN) owners[id] = id;
      owner = owners[id];
      isCall = trace.codes[id] === CALL;
      sizes[owner + 1]++;
      trace.forEachOperand(id, claim);
    }
  }

  private sortByOwner(): Int32Array {
    const { owners, starts } = this;
    for (let id = 1; id < starts.length; id++) starts[id] += starts[id - 1];
    const members = new Int32Array(starts[starts.length - 1]);
    const next = starts.slice();
    for (let id = 0; id < owners.length; id++) if (owners[id] >= 0) members[next[owners[id]]++] = id;
    return members;
  }

  private group(isTerm: Uint8Array): void {
    const { trace, owners, members, starts } = this;
    // A root's level, or another node's place in its root's pattern.
    const numbers = new Int32Array(trace.length);
    const pattern = new Int32Array(4 * LARGEST_PATTERN + 4);
    const byHash = new Map<number, Group[]>();
    for (let root = 0; root < trace.length; root++) {
      if (owners[root] !== root || trace.codes[root] === UNKNOWN) continue;
      let [length, level, hash] = [0, 0, 0];
      for (let at = starts[root]; at < starts[root + 1]; at++) {
        const id = members[at];
        const code = trace.codes[id];
        numbers[id] = length >> 2;
        pattern[length++] = code;
        for (let k = 0; k < 3; k++) {
          const operand = k < arityOf(code) ? trace.operands[3 * id + k] : -1;
          const isCell = operand >= 0 && owners[operand] === operand;
          if (isCell) level = Math.max(level, numbers[operand]);
          pattern[length++] = operand < 0 ? CONSTANT : isCell ? CELL : numbers[operand];
        }
      }
      for (const arg of trace.calls.get(root)?.args ?? [])
        if (arg >= 0) level = Math.max(level, numbers[arg]);
      numbers[root] = level + 1;
      level = isTerm[root] ? trace.length : level + 1;
      for (let k = 0; k < length; k++) hash = (Math.imul(hash, 31) + pattern[k]) | 0;
      hash = (hash + Math.imul(level, 0x9e3779b1)) & 0x3fffffff;
      const isSame = (other: Group): boolean => {
        if (other.level !== level || other.pattern.length !== length) return false;
        for (let k = 0; k < length; k++) if (other.pattern[k] !== pattern[k]) return false;
        return true;
      };
      let group = byHash.get(hash)?.find(isSame);
      if (!group) {
        group = { pattern: pattern.slice(0, length), roots: [], level, isTerm: isTerm[root] === 1 };
        byHash.set(hash, [...(byHash.get(hash) ?? []), group]);
        this.groups.push(group);
      }
      group.roots.push(root);
    }
    this.groups.sort((a, b) => a.level - b.level);
  }
}

export function forestOf(trace: Trace, terms: readonly number[], kept: readonly number[]): Forest {
  const forest = new Forest(trace, terms, kept);
  const addends = forest.loneAddends();
  return addends.length < SMALLEST_GROUP ? forest : new Forest(trace, terms, [...kept, ...addends]);
}
