import * as variates from 'variates';
import { blame } from './blame.js';
import { literal } from './code.js';

interface Offer {
  readonly label: string;
  readonly make: (parameters: never) => variates.Distribution;
  readonly initial: Readonly<Record<string, number>>;
}

/** The part of a family's descriptor that the forms need. The package keeps descriptors out of its public types. */
interface Descriptor {
  readonly name: string;
  readonly title: string;
  readonly parameters: readonly { readonly name: string; readonly example: number }[];
  readonly variants?: object;
}

function offerOf(exported: object): [string, Offer][] {
  if (!('descriptor' in exported)) return [];
  const { name, title, parameters, variants = {} } = exported.descriptor as Descriptor;
  const usual = parameters.filter((parameter) => !(parameter.name in variants));
  const initial = Object.fromEntries(usual.map((parameter) => [parameter.name, parameter.example]));
  return [[name, { label: title, make: exported as unknown as Offer['make'], initial }]];
}

export const FAMILIES: Readonly<Record<string, Offer>> = {
  fromDensity: { label: 'Type a density…', make: variates.fromDensity, initial: {} },
  ...Object.fromEntries(Object.values(variates).flatMap(offerOf)),
};

export type FamilyName = string;

/** A distribution as data, which can go to a worker. */
export interface Law {
  readonly family: FamilyName;
  readonly parameters: Readonly<Record<string, unknown>>;
}

/** Each family has its own fields, so that one's `size` is not taken for another's. */
export const parameterKey = (family: FamilyName, name: string): string => `${family}.${name}`;

export function makeLaw({ family, parameters }: Law): variates.Distribution {
  const keys = Object.fromEntries(Object.keys(parameters).map((name) => [name, parameterKey(family, name)]));
  return blame(keys, () => FAMILIES[family].make(parameters as never));
}

export const lawCode = ({ family, parameters }: Law): string => `${family}(${literal(parameters)})`;
