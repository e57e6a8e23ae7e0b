import { type Block, valueAt } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { spellingAmong } from '../formula/tokens.js';
import { checkPart, Sampler, type Step } from '../rng/sampler.js';
import { invalid, isRecord } from '../validation/arguments.js';
import { show, showPoint } from '../validation/messages.js';

/** Independent random variables by name. A multivariate one has a name for each coordinate: `'x, y'`. */
export type Variables = Readonly<Record<string, Sampler>>;

/** One sampler, and where its coordinates start among all the names. */
export interface Group {
  readonly key: string;
  readonly sampler: Sampler;
  readonly first: number;
}

/** Checked variables, drawn a block at a time in the order of their keys. */
export class VariableSet {
  readonly names: string[] = [];
  readonly groups: Group[] = [];

  /** @param known names that these refer to, as a proposal's do, and whose spelling they take */
  constructor(caller: string, name: string, variables: unknown, known: readonly string[] = []) {
    if (!isRecord(variables) || variables instanceof Sampler || Object.keys(variables).length === 0) {
      throw invalid(
        TypeError,
        caller,
        name,
        'an object of distributions by name, such as { x: normal() }',
        variables,
      );
    }
    for (const [key, value] of Object.entries(variables)) {
      const sampler = checkPart(caller, `${name}.${key}`, value);
      const names = splitNames(key).map((own) => spellingAmong(known, own));
      if (names.length !== sampler.dimension) {
        const allowed = `${sampler.dimension} name(s) with commas between, one for each coordinate`;
        throw invalid(RangeError, caller, `the key of ${sampler.family}`, allowed, key);
      }
      this.groups.push({ key, sampler, first: this.names.length });
      this.names.push(...names);
    }
    checkDistinct(caller, this.names);
  }

  /** The sampler that draws the coordinate `name`, and which of its coordinates that is. */
  sourceOf(name: string): { sampler: Sampler; index: number } | undefined {
    const index = this.names.indexOf(name);
    const group = this.groups.find(
      ({ sampler, first }) => index >= first && index < first + sampler.dimension,
    );
    return group && { sampler: group.sampler, index: index - group.first };
  }

  toRecord(): Variables {
    return Object.fromEntries(this.groups.map(({ key, sampler }) => [key, sampler]));
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return inSequence(
      this.groups.map((group) => group.sampler.open(workspace, source, columnsOf(group, columns))),
    );
  }
}

function splitNames(key: string): string[] {
  return key.split(',').map((name) => name.trim());
}

function checkDistinct(caller: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new RangeError(`${caller}: the variable ${show(name)} is named twice.`);
    seen.add(name);
  }
}

export function columnsOf({ sampler, first }: Group, columns: readonly Block[]): Block[] {
  return columns.slice(first, first + sampler.dimension);
}

export function inSequence(steps: readonly Step[]): Step {
  if (steps.length === 1) return steps[0];
  return (count) => {
    for (let i = 0; i < steps.length; i++) steps[i](count);
  };
}

/** Row `index` of the columns, as `x = 1, y = 2`. */
export function showRow(names: readonly string[], columns: readonly Block[], index: number): string {
  return showPoint(
    names,
    columns.map((column) => valueAt(column, index)),
  );
}
