import { brownianMotion, normal, poissonProcess, randomWalk, simulate } from '../../../dist/index.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE, momentsOfEstimate } from '../../javascript/ours.js';

const { rng } = ENGINE;

const MARKET = { drift: 0.03 / 252, vol: 0.2 / Math.sqrt(252), discount: Math.exp(-0.05) };
const ASIAN = {
  init: { s: 100, logs: 0 },
  noise: { z: normal() },
  steps: 252,
  step: 's = s * exp(drift + vol * z); logs = logs + log(s)',
  value: 'discount * max(exp(logs / 252) - 100, 0)',
};

export const cases = byCase({
  'as shipped': {
    asian: (n) => () => momentsOfEstimate(simulate(ASIAN, { n, rng, params: MARKET })),
    events: (count) => () => poissonProcess(rng, { rate: 1, count }),
    thinning: (count) => () => poissonProcess(rng, { rate: '1 + 0.1 * sin(t)', bound: 2, count }),
    walk: (steps) => () => randomWalk(rng, { steps }),
    brownian: (steps) => () => brownianMotion(rng, { steps, until: steps }),
  },
});
