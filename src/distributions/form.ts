// A family with one choice of its parameters, such as the gamma by shape and scale.
import { NUMBERS } from '../formula/numbers.js';
import { parse } from '../formula/parse.js';
import { inline, type Tree } from '../formula/tree.js';
import { invalid } from '../validation/arguments.js';
import type { Family, Formulas, Parameter, Values } from './family.js';

/** What is wrong with one parameter. */
export interface Fault {
  readonly name: string;
  readonly allowed: string;
  readonly value: number;
}

export class Form {
  readonly names: readonly string[];
  readonly formulas: Formulas;
  readonly parameters: readonly Parameter[];
  private readonly trees = new Map<string, Tree>();

  /** @param chosen the parameters that select a variant and are given */
  constructor(
    readonly family: Family,
    chosen: readonly string[],
  ) {
    const { variants = {} } = family;
    const replaced = chosen.map((name) => variants[name].replaces);
    this.parameters = family.parameters.filter(({ name }) =>
      name in variants ? chosen.includes(name) : !replaced.includes(name),
    );
    this.names = this.parameters.map(({ name }) => name);
    this.formulas = Object.assign({}, family, ...chosen.map((name) => variants[name]));
  }

  /** One of its formulas, parsed. The variables are the parameters, and then `more`. */
  tree(text: string, more: readonly string[] = []): Tree {
    const key = `${more}:${text}`;
    let tree = this.trees.get(key);
    if (!tree) {
      const source = {
        caller: this.family.name,
        name: 'its descriptor',
        text: `${this.formulas.bindings ?? ''};${text}`,
      };
      tree = parse(source, [...this.names, ...more], new Map(), true);
      this.trees.set(key, tree);
    }
    return tree;
  }

  /** A formula that is 1 for valid parameters, and 0 or NaN for others. */
  get validity(): string {
    const tests = this.parameters.map(({ name, range }) => range.test(name));
    return [...tests, ...(this.formulas.requires ?? []).map(({ test }) => `(${test})`)].join(' && ');
  }

  /** The first fault of some parameters, which are in the order of `names`. */
  faultOf(values: readonly number[]): Fault | undefined {
    for (let i = 0; i < values.length; i++) {
      const { name, range } = this.parameters[i];
      if (!range.holds(values[i])) return { name, allowed: range.allowed, value: values[i] };
    }
    for (const { name, test, allowed } of this.formulas.requires ?? []) {
      if (inline(NUMBERS, this.tree(test), values) !== 1)
        return { name, allowed, value: values[this.names.indexOf(name)] };
    }
    return undefined;
  }

  /** The error for a fault; `suffix` follows the parameter's name. */
  error({ name, allowed, value }: Fault, suffix = ''): Error {
    return invalid(RangeError, this.family.name, name + suffix, allowed, value);
  }

  byName(values: readonly number[]): Values {
    const named: Record<string, number> = {};
    for (let i = 0; i < values.length; i++) named[this.names[i]] = values[i];
    return named;
  }
}

/** For each family, by a bit for each of its variants. */
const forms = /* @__PURE__ */ new Map<Family, Form[]>();

/** The form for the parameters that `given` has. It throws if two of them exclude each other. */
export function formOf(family: Family, given: object): Form {
  const has = (name: string): boolean => (given as Values)[name] !== undefined;
  const chosen: string[] = [];
  let [key, bit] = [0, 1];
  for (const name in family.variants) {
    const { replaces } = family.variants[name];
    if (has(name)) {
      if (replaces && has(replaces))
        throw new TypeError(`${family.name}: give ${replaces} or ${name}, but not both.`);
      chosen.push(name);
      key += bit;
    }
    bit *= 2;
  }
  if (!forms.has(family)) forms.set(family, []);
  const known = forms.get(family) as Form[];
  known[key] ??= new Form(family, chosen);
  return known[key];
}
