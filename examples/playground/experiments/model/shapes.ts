// What the charts of a model's outputs are drawn from, whether the draws were simulated or fitted.

export const QUANTILES = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];
export const CHAINS = 4;

export interface Spread {
  readonly name: string;
  /** One for each of `QUANTILES`. */
  readonly quantiles: readonly { readonly p: number; readonly value: number }[];
}

export interface Bins {
  readonly breaks: readonly number[];
  readonly density: readonly number[];
}

export const quantileOf = ({ quantiles }: Spread, p: number): number => quantiles[QUANTILES.indexOf(p)].value;

/** The name of an output without its indices. */
const variableOf = (output: string): string => output.split('[')[0];

/** The outputs by their variable: an array's elements are together. */
export function byVariable<Output extends Spread>(outputs: readonly Output[]): Map<string, Output[]> {
  const groups = new Map<string, Output[]>();
  for (const output of outputs) {
    const name = variableOf(output.name);
    groups.set(name, [...(groups.get(name) ?? []), output]);
  }
  return groups;
}
