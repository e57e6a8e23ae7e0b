// Where a chain starts.
import { view } from '../../engine/memory.js';
import type { Source } from '../../engine/source.js';
import { writeBlock } from '../../engine/transfer.js';
import type { Density } from './nuts.js';

/** Stan's radius comes first, since chains that start apart show whether they agree. Unscaled predictors need a smaller one. */
const NEAR = [2, 0.2, 0.02, 2e-3, 2e-5, 2e-8];
const FAR = [0.5, 1, 2, 4, 8, 16, 32];
const TRIES = 50;

/** A point with a finite density and gradient; undefined if none was found. */
export function findStart(density: Density, source: Source): Float64Array | undefined {
  const { dimension } = density;
  const attempt = (radius: number, centre = 0): { position: Float64Array; logDensity: number }[] => {
    const position = new Float64Array(dimension).map(() => centre + radius * (2 * source.uniform() - 1));
    writeBlock(density.position, position);
    const logDensity = density.run();
    return Number.isFinite(logDensity) && view(density.gradient, dimension).every(Number.isFinite)
      ? [{ position, logDensity }]
      : [];
  };
  let found = NEAR.flatMap((radius) => attempt(radius));
  for (let round = 0; round < TRIES && found.length === 0; round++)
    found = FAR.flatMap((radius) => [
      ...attempt(radius),
      ...attempt(radius / 4, round % 2 ? -radius : radius),
    ]);
  const best = Math.max(...found.map(({ logDensity }) => logDensity));
  return found.find(({ logDensity }) => logDensity >= best - 100 * (Math.abs(best) + 10 * dimension))
    ?.position;
}
