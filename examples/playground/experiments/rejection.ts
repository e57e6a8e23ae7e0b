import { createRng, type Distribution, rejection, transform, uniform } from 'variates';
import type { Curve } from 'variates/diagnostics';
import { bodyOf, pick, type Range } from './bars.js';
import { blame, FieldError } from './blame.js';
import { imports, literal } from './code.js';
import { type Law, lawCode, makeLaw } from './law.js';

interface Settings {
  readonly density: string;
  readonly proposal: Law;
  /** Undefined to have it found. */
  readonly bound: number | undefined;
  readonly n: number;
  readonly seed: number;
}

interface Darts {
  readonly accepted: Curve;
  readonly rejected: Curve;
  readonly target: Curve;
  readonly envelope: Curve;
  /** The proposal's support, if the density is positive somewhere beyond it. */
  readonly cutTo: Range | undefined;
  readonly bound: number;
  readonly acceptedCount: number;
  readonly acceptanceRate: number;
  readonly code: string;
}

/** How many values the acceptance rate is measured over. */
export const RUN_LENGTH = 10_000;
const CURVE_POINTS = 3000;

/** A formula at `n` draws of `x`: the same seed gives `transform` the same draws. */
function evaluate(formula: string, x: Distribution, seed: number, n: number): Curve {
  const draws = createRng(seed).sample(x, n);
  return { x: [...draws], y: [...createRng(seed).sample(transform(formula, { x }), n)] };
}

function graph(formula: string, [min, max]: Range): Curve {
  const points = evaluate(formula, uniform({ min, max }), 0, CURVE_POINTS);
  return pick(
    points,
    [...points.x.keys()].sort((i, j) => points.x[i] - points.x[j]),
  );
}

/** Looks beyond each end of the proposal's support, from close by to a thousand times its `width` away. */
function isCut(density: string, { support: [start, end] }: Distribution, width: number): boolean {
  const isPositiveIn = (range: Range): boolean => {
    try {
      return graph(density, range).y.some((y) => y > 0);
    } catch {
      // The range is infinite, or the formula has no value there.
      return false;
    }
  };
  return [1e-3, 1, 30, 1e3].some(
    (widths) => isPositiveIn([start - widths * width, start]) || isPositiveIn([end, end + widths * width]),
  );
}

export function throwDarts(settings: Settings): Darts {
  const { density, n, seed } = settings;
  const proposal = makeLaw(settings.proposal);
  if (proposal.discrete) throw new FieldError('family', 'This proposal has only one value. Widen it.');
  const keys = { density: 'density', bound: 'bound' };
  const sampler = blame(keys, () => rejection({ density, proposal, bound: settings.bound }));
  const { acceptanceRate } = blame(keys, () => sampler.run(createRng(seed), RUN_LENGTH));
  const { bound } = sampler;

  const { x, y: f } = evaluate(density, proposal, seed, n);
  const rng = createRng(seed).stream(0);
  const y = x.map((at) => rng.random() * bound * proposal.pdf(at));
  const isAccepted = (i: number): boolean => y[i] <= f[i];

  const code = `${imports(['createRng', 'rejection', 'transform', settings.proposal.family])}

const density = ${literal(density)};
const proposal = ${lawCode(settings.proposal)};
const sampler = rejection({ density, proposal${settings.bound === undefined ? '' : `, bound: ${settings.bound}`} });
const { values, acceptanceRate } = sampler.run(createRng(${seed}), ${RUN_LENGTH});

// The picture: proposals x, the density f at each, and heights y under the envelope.
const x = createRng(${seed}).sample(proposal, ${n});
const f = createRng(${seed}).sample(transform(density, { x: proposal }), ${n});
const rng = createRng(${seed}).stream(0);
const y = x.map((at) => rng.random() * sampler.bound * proposal.pdf(at));
const accepted = y.filter((height, i) => height <= f[i]).length;
console.log({ bound: sampler.bound, acceptanceRate, accepted });`;

  const [low, high] = bodyOf(proposal);
  const target = graph(density, [low, high]);
  const envelope = { x: target.x, y: target.x.map((at) => bound * proposal.pdf(at)) };
  const inView = [...x.keys()].filter((i) => x[i] >= low && x[i] <= high);
  const accepted = pick({ x, y }, inView.filter(isAccepted));
  const rejected = pick(
    { x, y },
    inView.filter((i) => !isAccepted(i)),
  );
  const acceptedCount = [...x.keys()].filter(isAccepted).length;
  const cutTo = isCut(density, proposal, high - low) ? proposal.support : undefined;
  return { accepted, rejected, target, envelope, cutTo, bound, acceptedCount, acceptanceRate, code };
}
