// The data that a model is fitted to.
import { normalName } from '../../formula/tokens.js';
import { readTable } from '../../model/params.js';
import type { Statement, Table, Variable } from '../../model/syntax/tree.js';
import { allStatements } from '../../model/syntax/walk.js';
import { checkNumber, FINITE, invalid, isRecord } from '../../validation/arguments.js';
import { show, suggestion } from '../../validation/messages.js';

export const CALLER = 'posterior';

export type Observations = ReadonlyMap<string, number | Table>;

export function drawnVariables(statements: readonly Statement[]): Variable[] {
  return [
    ...new Set(
      allStatements(statements).flatMap((own) => (own.kind === 'draw' ? [own.target.variable] : [])),
    ),
  ];
}

function refuseMissing(name: string, values: unknown): void {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) return;
  const items = values as ArrayLike<unknown>;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item === 'object') refuseMissing(`${name}[${i}]`, item);
    if (item === undefined || item === null || Number.isNaN(item))
      throw new RangeError(
        `${CALLER}: ${name}[${i}] is a missing value, ${show(item)}. Leave out that row of the data, or model it as an unknown of its own.`,
      );
  }
}

export function readObservations(observed: unknown, statements: readonly Statement[]): Observations {
  const drawn = [...new Set(drawnVariables(statements).map(({ name }) => name))];
  const known = `The model draws ${drawn.slice(0, 20).join(', ') || 'nothing'}.`;
  if (!isRecord(observed) || Object.keys(observed).length === 0)
    throw invalid(
      TypeError,
      CALLER,
      'observed',
      'an object with the data of some draws, such as { y: [1.2, 0.7] }',
      observed,
    );
  const observations = new Map<string, number | Table>();
  for (const [key, value] of Object.entries(observed)) {
    const [name, label] = [normalName(key), `observed.${key}`];
    if (!drawn.includes(name))
      throw new RangeError(
        `${CALLER}: observed has ${show(key)}, which no statement draws with ~.${suggestion(name, drawn)} ${known}`,
      );
    refuseMissing(label, value);
    const isArray = Array.isArray(value) || ArrayBuffer.isView(value);
    observations.set(
      name,
      isArray
        ? readTable(CALLER, label, value as ArrayLike<unknown>)
        : checkNumber(CALLER, label, typeof value === 'boolean' ? Number(value) : value, FINITE),
    );
  }
  return observations;
}
