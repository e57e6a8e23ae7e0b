// Finds parts of a target that its proposal can never draw.
import { Distribution } from '../distributions/distribution.js';
import { Independent } from '../distributions/independent.js';
import { Multivariate } from '../distributions/multivariate.js';
import { createRng } from '../rng/rng.js';
import type { Interval, Sampler } from '../rng/sampler.js';
import { show } from '../validation/messages.js';

const GRID = 256;
/** A share of the way between two points that is unlikely to be a density's isolated zero. */
const BETWEEN = 0.381966;

/** The laws that mixtures and truncations are made of, and those themselves. */
function partsOf(law: Distribution): Distribution[] {
  const { components = [], dist } = law.parameters as { components?: Distribution[]; dist?: Distribution };
  return [law, ...(dist ? [dist] : components).flatMap(partsOf)];
}

/** The values that a law's categorical parts list, with weight or without. */
function listedValues(law: Distribution): number[] {
  return partsOf(law).flatMap(({ listing }) => (listing ? [...listing.values] : []));
}

/** Where a law's mass may start or stop. */
function landmarksOf(law: Distribution): number[] {
  const grid = (part: Distribution): number[] =>
    Array.from({ length: GRID }, (_, i) => part.quantile((i + 0.5) / GRID));
  return partsOf(law)
    .flatMap((part) => [...part.support, ...(part.mayHaveHoles ? grid(part) : [])])
    .concat(listedValues(law));
}

/** A point of the proposal's support at which the target has mass and the proposal has none. */
function findHole(
  proposal: Distribution,
  more: readonly number[],
  hasMass: (x: number) => boolean,
): number | undefined {
  const [low, high] = proposal.support;
  const marks = [...new Set([...landmarksOf(proposal), ...more])]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const candidates = proposal.discrete
    ? marks.flatMap((x) => [x, Math.ceil(x) - 1, Math.floor(x) + 1])
    : marks.slice(1).map((x, i) => marks[i] + BETWEEN * (x - marks[i]));
  return candidates.find(
    (x) => x >= low && x <= high && hasMass(x) && proposal.densityAt(x, true) === -Infinity,
  );
}

function neverDraws(key: string, point: number | number[] | undefined): string[] {
  if (point === undefined) return [];
  return [
    `The proposal for ${key} never draws ${show(point)}, so the estimate is right only if the integrand is 0 wherever the proposal has no mass.`,
  ];
}

/** A point of the target, from a private stream, that the proposal cannot draw. */
function findMissedPoint(target: Multivariate, proposal: Multivariate): number[] | undefined {
  if (proposal.continuousRange && !proposal.mayHaveGaps) return undefined;
  if (target.family === proposal.family && proposal.coversItsFamily) return undefined;
  const rng = createRng(0);
  for (let i = 0; i < GRID; i++) {
    const point = rng.draw(target);
    if (proposal.densityAt(point, true) === -Infinity) return [...point];
  }
  return undefined;
}

export function gapWarnings(key: string, target: Sampler, proposal: Sampler): string[] {
  if (target instanceof Independent && proposal instanceof Independent) {
    return key.split(',').flatMap((name, j) => gapWarnings(name.trim(), target.at(j), proposal.at(j)));
  }
  if (target instanceof Multivariate && proposal instanceof Multivariate) {
    const [wanted, drawn] = [target.mean, proposal.mean];
    const absent = target.discrete ? wanted.findIndex((mean, j) => mean > 0 && drawn[j] === 0) : -1;
    if (absent < 0) return neverDraws(key, findMissedPoint(target, proposal));
    return [
      `The proposal for ${key} never draws a count in place ${absent + 1}, so the estimate is right only if the integrand is 0 where there is one.`,
    ];
  }
  if (!(target instanceof Distribution && proposal instanceof Distribution)) return [];
  const [low, high] = proposal.support;
  if (low > target.support[0] || high < target.support[1]) {
    return [
      `The proposal for ${key} reaches only ${show([low, high])}, so the estimate is right only if the integrand is 0 elsewhere.`,
    ];
  }
  return neverDraws(
    key,
    findHole(proposal, landmarksOf(target), (x) => target.densityAt(x, true) > -Infinity),
  );
}

/** For a target that may have mass anywhere within `limits`, or for a discrete proposal at any value that it lists. */
export function holeWarnings(key: string, proposal: Sampler, limits?: Interval): string[] {
  if (!(proposal instanceof Distribution)) return [];
  const [low, high] = limits ?? proposal.support;
  const listed = new Set(listedValues(proposal));
  const hasMass = (x: number): boolean => (proposal.discrete ? listed.has(x) : x > low && x < high);
  return neverDraws(key, findHole(proposal, [low, high], hasMass));
}
