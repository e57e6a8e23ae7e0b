// Which variable each name means, at the point that the parser has reached.
import { Sampler } from '../../rng/sampler.js';
import type { Given, Variable } from './tree.js';

/** The keys of `params`. A value is checked when the text first uses it. */
export interface ParamSource {
  readonly names: readonly string[];
  get(name: string): Given | Sampler | undefined;
}

export class Scope {
  private readonly variables: Map<string, Variable>;
  /** Names that are read inside a loop or a branch before any statement sets them. */
  readonly awaited = new Map<Variable, () => never>();
  /** How many loops and branches the parser is inside. */
  depth = 0;
  loops = 0;

  constructor(
    private readonly params: ParamSource,
    earlier: ReadonlyMap<string, Variable> = new Map(),
  ) {
    this.variables = new Map(earlier);
  }

  get current(): ReadonlyMap<string, Variable> {
    return this.variables;
  }

  get names(): string[] {
    return [...new Set([...this.variables.keys(), ...this.params.names])];
  }

  has(name: string): boolean {
    return this.variables.has(name) || this.params.names.includes(name);
  }

  samplerNamed(name: string): Sampler | undefined {
    const value = this.variables.has(name) ? undefined : this.params.get(name);
    return value instanceof Sampler ? value : undefined;
  }

  find(name: string): Variable | undefined {
    if (!this.variables.has(name)) {
      const given = this.params.get(name);
      if (given !== undefined && !(given instanceof Sampler)) this.variables.set(name, { name, given });
    }
    return this.variables.get(name);
  }

  /** A name that a later statement of the same loop may yet set; `fail` is called if none does. */
  await(name: string, fail: () => never): Variable {
    const variable = this.start(name);
    this.awaited.set(variable, fail);
    return variable;
  }

  /** The variable that a statement sets. */
  toWrite(name: string, isWhole: boolean): Variable {
    const variable = (isWhole && this.depth === 0 ? undefined : this.find(name)) ?? this.start(name);
    this.awaited.delete(variable);
    return variable;
  }

  /** Parses a loop's body, in which alone its counter has a meaning. */
  withCounter<Result>(counter: Variable, parse: () => Result): Result {
    const hidden = this.variables.get(counter.name);
    this.variables.set(counter.name, counter);
    const result = parse();
    if (hidden) this.variables.set(counter.name, hidden);
    else this.variables.delete(counter.name);
    return result;
  }

  private start(name: string): Variable {
    const variable = { name };
    this.variables.set(name, variable);
    return variable;
  }
}
