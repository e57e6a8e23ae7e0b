// Interval arithmetic (Moore, 1966), as a rewriting of the tree: the range of a formula over a box is itself a
// formula, in the box's corners. A range may be too wide, and less so as the box shrinks. Ends are rounded to
// nearest and kept finite, so a range guides a search but proves nothing.
import type { Block } from '../engine/memory.js';
import type { Step } from '../engine/program.js';
import type { Workspace } from '../engine/workspace.js';
import { compile } from './compile.js';
import { readText } from './read.js';
import { NodeList, type Tree } from './tree.js';

/** Nodes for the least and greatest value over a box, and for whether there may be a jump or a kink in it. */
interface Range {
  readonly low: number;
  readonly high: number;
  readonly breaks?: number;
}

const FINITE = '; low = min(max(low, -huge), huge); high = max(min(high, huge), -huge)';
const MAGNITUDES = 'near = max(a, -A, 0); far = max(-a, A);';
const STEPS = '; breaks = low < high';

const rising = (f: string, from = 'a', to = 'A'): string => `low = ${f}(${from}); high = ${f}(${to})`;
const within = (f: string, least: number, most = 'huge'): string =>
  rising(f, `min(max(a, ${least}), ${most})`, `min(max(A, ${least}), ${most})`) + FINITE;
const hull = (values: string): string => `low = min(${values}); high = max(${values})`;
const unless = (test: string, low = '-huge', high = 'huge'): string =>
  `; open = ${test}; low = open ? ${low} : low; high = open ? ${high} : high${FINITE}`;
/** A sine or a cosine, whose crests are `crest` of a turn from 0. */
const wave = (f: string, crest: number): string =>
  `s = a / (2*pi) - ${crest}; S = A / (2*pi) - ${crest};
   low = ceil(s - 0.5) <= S - 0.5 ? -1 : min(${f}(a), ${f}(A)); high = ceil(s) <= S ? 1 : max(${f}(a), ${f}(A))`;
const TRUTHS = 'p = a > 0 || A < 0; P = a != 0 || A != 0; q = b > 0 || B < 0; Q = b != 0 || B != 0;';

/** The arguments run from a to A, from b to B and from c to C. A name ending in `By` is for a constant b. */
function ruleFor(op: string): string {
  const rules: Record<string, string> = {
    add: 'low = a + b; high = A + B',
    subtract: 'low = a - B; high = A - b',
    negate: 'low = -A; high = -a',
    multiply: hull('a*b, a*B, A*b, A*B') + FINITE,
    multiplyBy: `low = (b < 0 ? A : a) * b; high = (b < 0 ? a : A) * b${FINITE}`,
    square: `${MAGNITUDES} low = near * near; high = far * far${FINITE}`,
    divide: `d = b == 0 ? 5e-324 : b; ${hull('a/d, a/B, A/d, A/B')}${unless('b < 0 && B >= 0 || B == 0')}`,
    divideBy: `low = (b < 0 ? A : a) / b; high = (b < 0 ? a : A) / b${FINITE}`,
    pow: hull('a^b, a^B, A^b, A^B') + unless('a < 0'),
    powBy: `isWhole = b == floor(b); s = isWhole ? a : max(a, 0); S = isWhole ? A : max(A, 0);
      ${hull('s^b, S^b, min(max(s, 0), S)^b')}${unless('b < 0 && mod(b, 2) == 1 && a < 0 && A >= 0')}`,
    mod: `k = floor(a / B); ${hull('a - k*b, a - k*B, A - k*b, A - k*B')};
      breaks = floor(a / b) != k || floor(A / b) != k || floor(A / B) != k
      ${unless('breaks', 'min(b, 0)', 'max(B, 0)')}`,
    modBy: `low = mod(a, b); high = mod(A, b); breaks = A - a >= abs(b) || low > high
      ${unless('breaks', 'min(b, 0)', 'max(b, 0)')}`,
    abs: `${MAGNITUDES} low = near; high = far; breaks = a < 0 && A >= 0`,
    min: 'low = min(a, b); high = min(A, B); breaks = a < B && b <= A',
    max: 'low = max(a, b); high = max(A, B); breaks = a < B && b <= A',
    less: `low = A < b; high = a < B${STEPS}`,
    lessOrEqual: `low = A <= b; high = a <= B${STEPS}`,
    equal: `low = a == B && A == b; high = a <= B && b <= A${STEPS}`,
    notEqual: `low = a > B || b > A; high = a != B || A != b${STEPS}`,
    and: `${TRUTHS} low = p && q; high = P && Q${STEPS}`,
    or: `${TRUTHS} low = p || q; high = P || Q${STEPS}`,
    ifelse: `yes = a > 0 || A < 0; no = a == 0 && A == 0;
      low = yes ? b : no ? c : min(b, c); high = yes ? B : no ? C : max(B, C); breaks = yes ? j : no ? k : 1`,
    sqrt: rising('sqrt', 'max(a, 0)', 'max(A, 0)'),
    log1p: within(op, -1),
    asin: within(op, -1, '1'),
    acos: 'low = acos(max(min(A, 1), -1)); high = acos(min(max(a, -1), 1))',
    qnorm: within(op, 0, '1'),
    sin: wave(op, 0.25),
    cos: wave(op, 0),
    tan: rising(op) + unless('A - a >= pi || low > high'),
    atan2:
      hull('atan2(a, b), atan2(a, B), atan2(A, b), atan2(A, B)') +
      unless('a <= 0 && A >= 0 && b <= 0', '-pi', 'pi'),
    cosh: `${MAGNITUDES} ${rising(op, 'near', 'far')}${FINITE}`,
    dnorm: `${MAGNITUDES} ${rising(op, 'far', 'near')}`,
    lgamma: `low = lgamma(min(max(a, 1.4616321449683623), A)); high = max(lgamma(a), lgamma(A))${unless('a < 0')}`,
  };
  if (/^(sign|floor|ceil|round)$/.test(op)) return rising(op) + STEPS;
  if (/^log(2|10)?$/.test(op)) return within(op, 0);
  if (/^(exp|expm1|cbrt|atan|sinh|tanh|pnorm)$/.test(op)) return rising(op) + FINITE;
  return rules[op] ?? 'low = -huge; high = huge';
}

/** After the ends of the arguments come the `breaks` of the second and the third. */
const RULE_VARIABLES = ['a', 'A', 'b', 'B', 'c', 'C', 'j', 'k'];
const parsedRules = /* @__PURE__ */ new Map<string, Tree>();

class RangeList extends NodeList {
  private readonly zero = this.constant(0);

  rangeOf(op: string, args: readonly Range[]): Range {
    const [a, b = a, c = a] = args;
    let name = op;
    if (op === 'multiply' && a === b) name = 'square';
    else if (op === 'multiply' && a.low === a.high) return this.rangeOf(op, [b, a]);
    else if (/^(multiply|divide|pow|mod)$/.test(op) && b.low === b.high) name += 'By';
    const ends = [a, b, c].flatMap(({ low, high }) => [low, high]);
    const range = this.splice(name, [...ends, b.breaks ?? this.zero, c.breaks ?? this.zero]);
    if (/^(ifelse|and|or)$/.test(op)) return range;
    const flags = [range, ...args].flatMap(({ breaks }) => breaks ?? []);
    if (flags.length === 0) return range;
    // A factor of 0 hides the jumps of the other.
    const isFlat = name === 'multiply' && this.apply('equal', range.low, range.high);
    const any = flags.reduce((x, y) => this.apply('max', x, y));
    return { ...range, breaks: isFlat ? this.apply('ifelse', isFlat, this.zero, any) : any };
  }

  private splice(name: string, inputs: readonly number[]): Range {
    const context = { caller: 'ranges', name, variables: RULE_VARIABLES, params: { huge: 1e308 } };
    const rule = parsedRules.get(name) ?? readText(ruleFor(name), context, false);
    parsedRules.set(name, rule);
    const ids: number[] = [];
    const include = (id: number): number => {
      const { op, args, value } = rule.nodes[id];
      ids[id] ??= op === 'variable' ? inputs[value] : this.append({ op, args: args.map(include), value });
      return ids[id];
    };
    const [low, high, breaks] = ['low', 'high', 'breaks'].map((part) => {
      const id = rule.bindings.get(part);
      return id === undefined ? id : include(id);
    });
    return { low: low as number, high: high as number, breaks };
  }
}

export interface Ranges {
  /**
   * Links the low and the high corners of boxes to three outputs: the formula's least value in each box, its
   * greatest, and 0 if it has no jump or kink there. NaN stands for unknown.
   */
  bind(
    workspace: Workspace,
    lows: readonly Block[],
    highs: readonly Block[],
    outputs: readonly Block[],
  ): Step;
}

export function compileRanges({ nodes, result }: Tree, dimension: number): Ranges {
  const list = new RangeList();
  const ranges: Range[] = [];
  for (const node of nodes) {
    const args = node.args.map((arg) => ranges[arg]);
    if (node.op === 'variable') {
      ranges.push({ low: list.append(node), high: list.append({ ...node, value: dimension + node.value }) });
    } else if (args.every(({ low, high }) => low === high)) {
      const constant = list.append({ ...node, args: args.map(({ low }) => low) });
      ranges.push({ low: constant, high: constant });
    } else ranges.push(list.rangeOf(node.op, args));
  }
  const { low, high, breaks = list.constant(0) } = ranges[result as number];
  const tree = { nodes: list.nodes, bindings: new Map(), result: high };
  const executable = compile(tree, 2 * dimension, [low, high, breaks]);
  return {
    bind: (workspace, lows, highs, outputs) => executable.bind(workspace, [...lows, ...highs], outputs),
  };
}
