// The descriptor of a family of laws on the real line. The constructors, the command, the workers, the model language
// and its gradients all read it, so nothing else needs to know a family by name.
import type { Distribution } from './distribution.js';
import type { Noise } from './noise.js';
import type { Range } from './ranges.js';

/** Parameters by name. */
export type Values = Readonly<Record<string, number>>;

export interface Parameter {
  readonly name: string;
  readonly range: Range;
  /** Without one, the parameter must be given, unless it selects a variant. */
  readonly default?: number;
  /** An ordinary value, for examples. */
  readonly example: number;
}

/** A condition on several parameters at once. */
export interface Requirement {
  /** The parameter that an error names. */
  readonly name: string;
  /** A formula in the parameters. */
  readonly test: string;
  /** What the parameter must be, in words. */
  readonly allowed: string;
}

/** A function that the formula language lacks. It is called for each value, unless its arguments do not vary. */
export type Special = (...args: number[]) => number;

/** A family's mathematics. Each formula may use the parameters, and the names that `bindings` defines. */
export interface Formulas {
  /** Such as 'scale = 1 / rate'. */
  readonly bindings?: string;
  readonly requires?: readonly Requirement[];
  /** The ends of the support. */
  readonly support: readonly [string, string];
  /**
   * In x, for any x of the support and any valid parameters. It is differentiated, so it is plain rather than
   * accurate to the last digit. Without it, `create` is called for each value and differentiated numerically.
   */
  readonly logDensity?: string;
  /** Further names for `logDensity`: each is a function, and the formulas of its arguments. */
  readonly specials?: Readonly<Record<string, readonly [Special, ...string[]]>>;
  /** P(X <= x) and P(X > x), for any x of the support, each accurate where it is small. Else `create` is called. */
  readonly tails?: readonly [string, string];
  /** Their logarithms, where those of `tails` would underflow too soon for a likelihood. */
  readonly logTails?: readonly [string, string];
  /** In p, for 0 < p < 1. Without it, `create` is called. */
  readonly quantile?: string;
  /**
   * The independent standard variates that one value is made from, by name: each is a noise, and the formulas of its
   * arguments, which may use the noises before it. The first reads the value's word, and the next ones read that
   * word's keyed words at places -1, -2, ...
   */
  readonly noises: Readonly<Record<string, readonly [Noise, ...string[]]>>;
  /** The value, from the noises, for any valid parameters. */
  readonly draw: string;
}

/** What changes when a certain parameter is given, such as the gamma's scale in place of its rate. */
export interface Variant extends Partial<Formulas> {
  readonly replaces?: string;
}

export interface Family extends Formulas {
  /** The name of its constructor. */
  readonly name: string;
  /** In words, such as "Student's t". */
  readonly title: string;
  /** What follows d, p, q and r in the names of R's functions, where base R has them. */
  readonly rName?: string;
  /** In R's order. */
  readonly parameters: readonly Parameter[];
  /** How many may be given by position; default all but those that replace another. */
  readonly positional?: number;
  /** Why a model must name the parameters, where Stan or BUGS orders or means them otherwise. */
  readonly mustBeNamed?: string;
  /** By the name of the parameter that selects each. */
  readonly variants?: Readonly<Record<string, Variant>>;
  /** The choices of `method`, the default first. */
  readonly methods?: readonly string[];
  readonly isDiscrete?: boolean;
  /** The law of valid parameters: those that were given, and the defaults of the rest. */
  create(values: Values, method?: string): Distribution;
}

/** The names of the parameters that may be given by position, in order. */
export function positionalNames({ parameters, variants, positional }: Family): string[] {
  const names = parameters.map(({ name }) => name).filter((name) => !variants?.[name]?.replaces);
  return names.slice(0, positional);
}
