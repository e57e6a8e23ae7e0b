import type { OutputSummary, Simulation } from 'variates';
import { inPageTerms } from '../advice.js';
import { literal } from '../code.js';
import { sharedPool } from '../pool.js';
import { build, buildCode, checkWidth, modelError, type Source, settersIn } from './build.js';
import { readData } from './data.js';
import { byVariable, QUANTILES } from './shapes.js';

interface Settings extends Source {
  readonly n: number;
  readonly seed: number;
}

export type Simulated = OutputSummary & { readonly name: string };

export interface Summaries {
  /** The outputs of each variable, those of most interest first. */
  readonly variables: [name: string, outputs: Simulated[]][];
  readonly n: number;
  readonly warnings: string[];
  /** How the table was read. */
  readonly notes: string[];
  readonly code: string;
}

export async function simulateModel(
  settings: Settings,
  report: (sofar: Summaries) => void,
): Promise<Summaries> {
  try {
    const data = readData(settings.table, settings.text, []);
    const built = build(settings, data);
    checkWidth(built.outputs);
    const options = { n: settings.n, seed: settings.seed, quantiles: QUANTILES };
    const code = `import { model, simulate } from 'variates';

${buildCode(settings, data)}
const quantiles = ${literal(QUANTILES)};
const { outputs } = simulate(built, { n: ${options.n}, seed: ${options.seed}, quantiles });
for (const [name, { mean, sd, quantiles }] of Object.entries(outputs)) {
  console.log({ [name + ' mean']: mean.value, [name + ' sd']: sd });
  for (const { p, value } of quantiles) console.log({ [name + ' ' + p]: value });
}`;
    // A model works towards its result, so what it sets last comes first, unless the user has chosen an order.
    const order = settings.outputs.length > 0 ? [] : settersIn(settings.text).map(({ name }) => name);
    const summariesOf = ({ outputs, n, warnings }: Simulation): Summaries => {
      const variables = [...byVariable(built.outputs.map((name) => ({ name, ...outputs[name] })))];
      variables.sort(([a], [b]) => order.lastIndexOf(b) - order.lastIndexOf(a));
      return { variables, n, warnings: warnings.map(inPageTerms), notes: data.notes, code };
    };
    const result = await sharedPool().simulate(built, {
      ...options,
      onProgress: ({ estimate, done, total }) => estimate && done < total && report(summariesOf(estimate)),
    });
    return summariesOf(result);
  } catch (error) {
    throw modelError(error);
  }
}
