// Holds each element that a fit draws to being drawn once, and not assigned.
import { describeSize } from '../../model/meaning/arrays.js';
import { elementName } from '../../model/meaning/stepper.js';
import {
  type Assignment,
  type Draw,
  elementsIn,
  mistake,
  type Place,
  type Statement,
} from '../../model/syntax/tree.js';
import { allStatements } from '../../model/syntax/walk.js';
import { drawnVariables, type Observations } from './observations.js';

/** More than any array has columns. */
const ROW = 1 << 24;

export const nameOf = (name: string, indices: readonly number[]): string =>
  indices.length === 0 ? name : `${name}[${indices}]`;

/** A name that the fitted part of a model draws must keep that meaning, or the result could not say what it holds. */
export function refuseLaterAssignments(whole: readonly Statement[], fitted: readonly Statement[]): void {
  const drawn = new Map(
    drawnVariables(fitted)
      .reverse()
      .map((variable) => [variable.name, variable]),
  );
  for (const statement of allStatements(whole)) {
    if (!('target' in statement)) continue;
    const { variable } = statement.target;
    if ((drawn.get(variable.name) ?? variable) === variable) continue;
    const what = statement.kind === 'draw' ? 'drawn more than once' : 'both drawn and assigned';
    throw mistake(
      statement.place,
      `${variable.name} is ${what}, which a fit cannot follow. Give one of the two values another name.`,
    );
  }
}

interface Account {
  /** By element: whether it was drawn, or else assigned. */
  readonly states: Map<number, boolean>;
  place: Place;
}

export class Ledger {
  private readonly accounts = new Map<string, Account>();

  constructor(private readonly drawnNames: ReadonlySet<string>) {}

  note(statement: Assignment | Draw, indices: readonly number[]): void {
    const {
      target: {
        variable: { name },
      },
      place,
    } = statement;
    if (!this.drawnNames.has(name)) return;
    if (!this.accounts.has(name)) this.accounts.set(name, { states: new Map(), place });
    const account = this.accounts.get(name) as Account;
    const key = indices.length < 2 ? (indices[0] ?? 0) : indices[0] + indices[1] * ROW;
    const [wasDrawn, isDraw] = [account.states.get(key), statement.kind === 'draw'];
    if (wasDrawn && isDraw) {
      const fix = `Give each draw an element of its own, as in ${name}[i] ~ ..., or another name.`;
      throw mistake(
        place,
        `${nameOf(name, indices)} is drawn more than once, and the data depend on it. ${fix}`,
      );
    }
    if (wasDrawn || (wasDrawn === false && isDraw))
      throw mistake(
        place,
        `${nameOf(name, indices)} is both drawn and assigned, which a fit cannot follow. Give the computed value another name.`,
      );
    // x[1:n] = 0 only gives an array its length.
    const isDeclaration =
      statement.kind === 'assign' &&
      statement.value.kind === 'number' &&
      statement.target.indices?.some((index) => index?.kind === 'call' && index.name === ':');
    if (!isDeclaration) account.states.set(key, isDraw);
    if (isDraw) account.place = place;
  }

  /**
   * Requires the observations to have been drawn.
   * @param conditioned names that are in the model's params too. The first of their values may be left undrawn, as an
   * autoregression leaves them.
   */
  requireDrawn(observations: Observations, conditioned: ReadonlySet<string>, fallback: Place): void {
    for (const [name, data] of observations) {
      const { states, place } = this.accounts.get(name) ?? { states: new Map(), place: fallback };
      if (![...states.values()].includes(true))
        throw mistake(place, `${name} is observed, but no run draws it.`);
      if (typeof data === 'number') continue;
      const columns = data.columns ?? 1;
      for (let k = conditioned.has(name) ? elementsIn(data) - 1 : 0; k < elementsIn(data); k++) {
        const [i, j] = [Math.floor(k / columns) + 1, (k % columns) + 1];
        if (states.get(data.columns === undefined ? i : i + j * ROW)) continue;
        throw mistake(
          place,
          `observed.${name} is ${describeSize(data)}, but the model does not draw ${elementName(name, data, i, j)}.`,
        );
      }
    }
  }
}
