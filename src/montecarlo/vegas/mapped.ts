// Sends a design's uniforms through a map of each axis, whose slopes then weigh the points.
import * as kernel from '../../engine/kernels.js';
import type { Block } from '../../engine/memory.js';
import { fillBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Domain } from '../domain.js';
import type { Coordinates } from '../supply.js';
import type { AxisMap } from './axis-map.js';

/** A map for each coordinate. With none, the points stay where the design puts them. */
export type CubeMap = readonly AxisMap[];

export class MappedPoints {
  /** For the current points, the product of the slopes. */
  readonly weights: Block;
  private dimension = 0;

  constructor(
    workspace: Workspace,
    private readonly design: Coordinates,
    public map: CubeMap,
  ) {
    this.weights = workspace.block();
  }

  /** Comes before the first coordinate of each block of points. */
  begin(count: number): void {
    this.dimension = 0;
    fillBlock(this.weights, 1, count);
  }

  readonly coordinates: Coordinates = (out, count) => {
    this.design(out, count);
    this.map[this.dimension++]?.apply(out, this.weights, count);
  };
}

/** The same domain, with the weights of its supply's map as well as its own. */
export function withMapWeights(domain: Domain): Domain {
  const { names, draws, steps, factor, mass, weighting, isSelfNormalized, warnings } = domain;
  return {
    ...{ names, draws, steps, factor, mass, isSelfNormalized, warnings },
    weighting: weighting === 'none' ? 'mapped' : weighting,
    isAdaptive: true,
    measure: domain.measure?.bind(domain),
    integrand: domain.integrand?.bind(domain),
    open(workspace, supply, point, weights) {
      const mapped = supply.mapped as MappedPoints;
      const draw = domain.open(workspace, supply, point, weights);
      return (count) => {
        mapped.begin(count);
        draw(count);
        if (weighting === 'none') kernel.copyBlock(weights, mapped.weights, count);
        else kernel.multiplyBlocks(weights, weights, mapped.weights, count);
      };
    },
  };
}
