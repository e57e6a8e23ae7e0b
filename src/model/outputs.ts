// The numbers that one run of a model gives.
import { normalName } from '../formula/tokens.js';
import { invalid } from '../validation/arguments.js';
import { show, suggestion } from '../validation/messages.js';
import { LONGEST_USUAL_OUTPUT, MOST_OUTPUTS } from './limits.js';
import { elementName } from './meaning/stepper.js';
import type { Survey } from './meaning/survey.js';
import {
  type Assignment,
  type Draw,
  elementsIn,
  mistake,
  type Place,
  type Statement,
  type Variable,
} from './syntax/tree.js';
import { allStatements } from './syntax/walk.js';

export interface Output {
  /** Such as total, wealth[3] or X[1,2]. */
  readonly name: string;
  /** Its variable's place in `variables`, and its own in the variable, from 0. */
  readonly port: number;
  readonly element: number;
  /** The last statement that sets its variable. */
  readonly place: Place;
}

const ELEMENT = /^(.*?)\s*\[\s*(\d+)\s*(?:,\s*(\d+)\s*)?\]$/;

export class Outputs {
  readonly list: Output[] = [];
  readonly variables: Variable[] = [];
  private readonly setters = new Map<Variable, (Assignment | Draw)[]>();

  /** @param names what each name means at the end of the text */
  constructor(
    private readonly caller: string,
    private readonly statements: readonly Statement[],
    private readonly names: ReadonlyMap<string, Variable>,
    private readonly survey: Survey,
    wanted: unknown,
    private readonly isUsual: (variable: Variable, isDrawn: boolean) => boolean = () => true,
  ) {
    for (const statement of allStatements(statements)) {
      if (!('target' in statement)) continue;
      const { variable } = statement.target;
      if (!this.setters.has(variable)) this.setters.set(variable, []);
      this.setters.get(variable)?.push(statement);
    }
    if (wanted === undefined) this.addUsual();
    else if (Array.isArray(wanted) && wanted.length > 0) for (const name of wanted) this.addNamed(name);
    else throw invalid(TypeError, caller, 'outputs', "a list of names, such as ['total']", wanted);
    const seen = new Set<string>();
    for (const { name } of this.list)
      if (seen.size === seen.add(name).size) throw new RangeError(`${caller}: outputs has ${name} twice.`);
    if (this.list.length === 0)
      throw mistake(
        statements[0].place,
        'the model has no outputs: no name is sure to have a value at the end.',
      );
  }

  /** Whether some statement draws a variable. */
  isDrawn(variable: Variable): boolean {
    return this.setters.get(variable)?.some(({ kind }) => kind === 'draw') ?? false;
  }

  private addUsual(): void {
    const order = new Set([...this.setters.keys()].map(({ name }) => name));
    for (const name of order) {
      const variable = this.names.get(name) as Variable;
      const size = this.survey.sizeOf(variable);
      const isLong = size !== undefined && elementsIn(size) > LONGEST_USUAL_OUTPUT && !this.isDrawn(variable);
      if (this.survey.isSure(variable) && !isLong && this.isUsual(variable, this.isDrawn(variable)))
        this.add(variable);
    }
  }

  private addNamed(text: unknown): void {
    const { caller, names, survey } = this;
    if (typeof text !== 'string') throw invalid(TypeError, caller, 'each of outputs', 'a name', text);
    const [, name = text, row, column] = ELEMENT.exec(text) ?? [];
    const variable = names.get(normalName(name));
    if (!variable) {
      const known = [...new Set([...this.setters.keys()].map((own) => own.name))];
      const listed = known.slice(0, 20).join(', ') + (known.length > 20 ? ', ...' : '');
      throw new RangeError(
        `${caller}: the output ${show(text)} is not a name of the model.${suggestion(name, known)} Its names are ${listed}.`,
      );
    }
    const size = survey.sizeOf(variable);
    const [i, j] = [row === undefined ? undefined : Number(row), Number(column ?? 1)];
    const isInside =
      size &&
      (size.columns === undefined) === (column === undefined) &&
      i !== undefined &&
      i >= 1 &&
      i <= size.length &&
      j >= 1 &&
      j <= (size.columns ?? 1);
    if (i !== undefined && !isInside) {
      const last = size
        ? `its last is ${elementName(name, size, size.length, size.columns ?? 1)}`
        : 'it is a single number';
      throw new RangeError(`${caller}: the output ${show(text)} is not an element of ${name}: ${last}.`);
    }
    if (!survey.isSure(variable, i, j)) {
      const what = size && i === undefined ? `some of the output ${text}` : `the output ${text}`;
      throw mistake(
        this.placeOf(variable),
        `${what} may have no value at the end. Give it one before the branch or the loop.`,
      );
    }
    this.add(variable, i, j);
  }

  private placeOf(variable: Variable): Place {
    return (this.setters.get(variable)?.at(-1) ?? this.statements[0]).place;
  }

  private add(variable: Variable, i?: number, j = 1): void {
    const size = this.survey.sizeOf(variable);
    const columns = size?.columns ?? 1;
    const [first, count] =
      i === undefined ? [0, size ? elementsIn(size) : 1] : [(i - 1) * columns + j - 1, 1];
    if (this.list.length + count > MOST_OUTPUTS)
      throw invalid(
        RangeError,
        this.caller,
        'the number of outputs',
        `at most ${MOST_OUTPUTS} (name those you want in outputs)`,
        this.list.length + count,
      );
    if (!this.variables.includes(variable)) this.variables.push(variable);
    const [port, place] = [this.variables.indexOf(variable), this.placeOf(variable)];
    for (let element = first; element < first + count; element++) {
      const name = elementName(
        variable.name,
        size,
        Math.floor(element / columns) + 1,
        (element % columns) + 1,
      );
      this.list.push({ name, port, element, place });
    }
  }
}
