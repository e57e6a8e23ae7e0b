// Dual averaging of the logarithm of the step size (Hoffman and Gelman, 2014), with their constants.
import * as math from '../../engine/math.js';

const [SHRINKAGE, DELAY] = [0.05, 10];

export class StepSize {
  private readonly centre: number;
  private count = 0;
  private shortfall = 0;
  private logAverage: number;

  /** @param target the mean acceptance probability to aim at */
  constructor(
    public current: number,
    private readonly target: number,
  ) {
    this.logAverage = math.log(current);
    this.centre = math.log(2 * current);
  }

  /** The size to keep once warm-up is over. */
  get average(): number {
    return math.exp(this.logAverage);
  }

  update(acceptance: number): void {
    const root = Math.sqrt(++this.count);
    this.shortfall += (this.target - acceptance - this.shortfall) / (this.count + DELAY);
    const log = this.centre - (root / SHRINKAGE) * this.shortfall;
    this.logAverage += (log - this.logAverage) / (root * Math.sqrt(root));
    this.current = math.exp(log);
  }
}
