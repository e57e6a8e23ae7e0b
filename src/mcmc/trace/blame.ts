// Why a log density is finite nowhere.
import type { Op } from '../../compiler/program.js';
import { NUMBERS } from '../../formula/numbers.js';
import { passes } from '../../model/meaning/machine.js';
import { fault } from '../../model/syntax/tree.js';
import { nameOf } from './ledger.js';
import type { Real } from './machine.js';
import { CALL, type Call, type Trace, UNKNOWN } from './trace.js';
import type { Tracer } from './tracer.js';

/** Each point that is tried has its coordinates within `radius` of `centre`. */
// biome-ignore format: a table
const POINTS = [[0, 0.5], [0, 1e-8], [1, 0.5], [-1, 0.5], [4, 2], [-4, 2], [0, 3], [16, 4], [-16, 4]];
/** The fractional parts of its multiples are spread evenly. */
const GOLDEN = 0.6180339887498949;

function evaluate(trace: Trace, values: Float64Array, coordinate: () => number): void {
  const { codes, operands, constants } = trace;
  const at = (reference: number): number => (reference < 0 ? constants[~reference] : values[reference]);
  for (let id = 0; id < trace.length; id++) {
    if (codes[id] === UNKNOWN) values[id] = coordinate();
    else if (codes[id] === CALL) {
      const { f, args } = trace.calls.get(id) as Call;
      values[id] = f(...args.map(at));
    } else {
      const op = trace.opAt(id) as Op;
      const a = at(operands[3 * id]);
      values[id] =
        op === 'copy' ? a : NUMBERS.apply(op, a, at(operands[3 * id + 1]), at(operands[3 * id + 2]));
    }
  }
}

/**
 * The error for a check, an observation or a prior that fails at each of several points, if there is one.
 * @param tracer one that kept its reasons
 */
export function blame({ machine, likelihood, reasons = [], latents }: Tracer): Error | undefined {
  const values = new Float64Array(machine.trace.length);
  const numberOf = (value: Real): number => (typeof value === 'number' ? value : values[value.id]);
  let checks = machine.checks ?? [];
  let rows = [...likelihood.keys()];
  let priors = latents;
  let count = 0;
  // The first point comes last, so that the message shows its values.
  for (const [centre, radius] of [...POINTS].reverse()) {
    evaluate(machine.trace, values, () => centre + radius * (2 * ((++count * GOLDEN) % 1) - 1));
    checks = checks.filter((check) => !passes(check, numberOf(check.value)));
    rows = rows.filter((row) => !Number.isFinite(values[likelihood[row]]));
    priors = priors.filter(({ logPrior = 0 }) => !Number.isFinite(numberOf(logPrior)));
  }
  const lead = 'found no finite starting point:';
  if (checks.length > 0) {
    const [{ place, value, shown = [], describe }] = checks;
    return fault(place, `${lead} wherever it was tried, ${describe(numberOf(value), shown.map(numberOf))}`);
  }
  if (priors.length > 0) {
    const [{ variable, indices, place }] = priors[0].elements;
    return fault(
      place,
      `${lead} the law of ${nameOf(variable.name, indices)} has no density wherever it was tried.`,
    );
  }
  if (rows.length === 0) return undefined;
  const { place, describe } = reasons[rows[0]];
  return fault(
    place,
    `${lead} wherever it was tried, ${describe()} is outside the support of its law, or on an edge where the density is 0 or infinite.`,
  );
}
