import * as math from '../engine/math.js';
import { LOG_TINY, TINY } from '../special/logarithms.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { DescribedDistribution } from './described.js';

/** A law that is given by its cumulative hazard, which is minus the logarithm of its upper tail. */
export abstract class HazardLaw<Parameters extends object> extends DescribedDistribution<Parameters> {
  protected abstract hazard(x: number): number;
  protected abstract inverseHazard(hazard: number): number;
  /** These two serve only hazards below 1e-300, which equal the lower tail and may underflow. */
  protected abstract logTinyHazard(x: number): number;
  protected abstract inverseLogTinyHazard(logHazard: number): number;
  protected abstract logDensity(x: number): number;

  protected innerDensity(x: number, log: boolean): number {
    return log ? this.logDensity(x) : math.exp(this.logDensity(x));
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const hazard = this.hazard(x);
    return lower && log && hazard < TINY ? this.logTinyHazard(x) : fromLogTail(-hazard, !lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    if (lower && log && p < LOG_TINY) return this.inverseLogTinyHazard(p);
    return this.inverseHazard(-logProbability(p, !lower, log));
  }
}
