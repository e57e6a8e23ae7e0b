// A model, one run at a time and one statement after another. It takes from the engine only the parsed text, and
// which of its expressions are the same in every run.
//
// A run has one word, its key. The draws, and the loops with draws, that are in no loop are numbered from 1 in the
// order of the text, and each has the key's keyed word at its number. A loop's word is the key of its body, where the
// numbering goes on from turn to turn. Element e of an array, row after row, has the draw's keyed word at e.
import { MOST_ELEMENTS } from '../../model/limits.js';
import type { Fixed } from '../../model/meaning/fixed.js';
import type { Model } from '../../model/model.js';
import type { Draw, Expression, Loop, Statement, Target, Variable } from '../../model/syntax/tree.js';
import { childrenOf, effectsOf, mentionsIn, sitesIn } from '../../model/syntax/walk.js';
import type { Sampler } from '../../rng/sampler.js';
import { keyedWord, type Words } from '../generators.js';
import type { Drawer } from '../samplers.js';
import { Expressions, type Picked } from './expressions.js';
import { givenAt } from './given-laws.js';
import { jointAt } from './joint-laws.js';
import { elementLaws } from './laws.js';
import {
  asGrid,
  elementAt,
  fail,
  firstGrid,
  type Grid,
  isGrid,
  numbersIn,
  overElements,
  type Value,
  vectorOf,
} from './values.js';

type WordOf = (site: Statement) => bigint;

function wordsOf(key: bigint, sites: readonly Statement[], turn: number): WordOf {
  return (site) => keyedWord(key, (turn - 1) * sites.length + sites.indexOf(site) + 1);
}

/** The variables that depend on a draw. An index made of them cannot make an array longer. */
function randomVariables(statements: readonly Statement[]): Set<Variable> {
  const random = new Set<Variable>();
  const isRandom = (...parts: Expression[]): boolean => mentionsIn(parts).some((own) => random.has(own));
  const visit = (statement: Statement, isByChance: boolean): void => {
    if (
      statement.kind === 'draw' ||
      (statement.kind === 'assign' && (isByChance || isRandom(statement.value)))
    )
      random.add(statement.target.variable);
    if (statement.kind === 'for' && isRandom(statement.from, statement.to)) random.add(statement.counter);
    const decides =
      'test' in statement
        ? isRandom(statement.test)
        : statement.kind === 'for' && random.has(statement.counter);
    for (const inner of childrenOf(statement)) visit(inner, isByChance || decides);
  };
  for (let before = -1; before < random.size; ) {
    before = random.size;
    for (const statement of statements) visit(statement, false);
  }
  return random;
}

class Run extends Expressions {
  constructor(
    private readonly random: ReadonlySet<Variable>,
    private readonly maxIterations: number,
    fixed: Fixed,
  ) {
    super((expression) => fixed.hasExpression(expression));
  }

  /** Returns whether it met a `break`. */
  block(statements: readonly Statement[], wordOf: WordOf): boolean {
    for (const statement of statements) {
      if (statement.kind === 'break') return true;
      if (statement.kind === 'if') {
        if (this.block(this.holds(statement.test) ? statement.yes : statement.no, wordOf)) return true;
      } else if (statement.kind === 'draw') this.draw(statement, wordOf(statement));
      else if (statement.kind === 'assign') {
        const value = this.value(statement.value);
        this.set(statement.target, isGrid(value) ? value : undefined, (i, j) => elementAt(value, i, j));
      } else this.loop(statement, effectsOf(statement).draws ? wordOf(statement) : 0n);
    }
    return false;
  }

  /** An output, such as x or X[1,2]. */
  output(name: string, names: ReadonlyMap<string, Variable>): number {
    const [own, row = 1, column = 1] = name.split(/[[,\]]/).filter(Boolean);
    return elementAt(this.contents(names.get(own) as Variable) as Value, Number(row) - 1, Number(column) - 1);
  }

  private holds(test: Expression): boolean {
    const value = this.value(test) as number;
    return Number.isNaN(value) ? fail(test.place, 'this test is NaN.') : value !== 0;
  }

  private loop(loop: Loop, key: bigint): void {
    const sites = sitesIn(loop.body);
    const [from, to] = loop.kind === 'for' ? [this.bound(loop.from), this.bound(loop.to)] : [1, 0];
    const tooLong = (): never => fail(loop.place, 'this loop takes more turns than maxIterations.');
    if (to - from + 1 > this.maxIterations) tooLong();
    for (let turn = 1; loop.kind === 'for' ? from + turn - 1 <= to : this.holds(loop.test); turn++) {
      if (turn > this.maxIterations) tooLong();
      if (loop.kind === 'for') this.variables.set(loop.counter, from + turn - 1);
      if (this.block(loop.body, wordsOf(key, sites, turn))) return;
    }
  }

  private draw({ target, law }: Draw, word: bigint): void {
    if (law.kind === 'joint' || (law.kind === 'given' && law.sampler.isVector)) {
      const values = law.kind === 'joint' ? jointAt(this, law, word) : givenAt(law.sampler, word, law.place);
      this.set(target, vectorOf(values), (i) => values[i]);
      return;
    }
    const laws = elementLaws(this, law);
    const shared = laws.grid ? undefined : laws.at(0, 0);
    this.set(target, laws.grid, (i, j, whole) =>
      (shared ?? laws.at(i, j)).draw(whole ? keyedWord(word, i * (whole.columns ?? 1) + j + 1) : word),
    );
  }

  /**
   * Works out every value and every index, and only then sets the elements, in order.
   * @param size that of the right side, if it has one
   */
  private set(
    target: Target,
    size: Grid | undefined,
    compute: (i: number, j: number, whole?: Grid) => number,
  ): void {
    const { variable, indices, place } = target;
    const old = this.contents(variable);
    const picked = indices && this.elementsOf(variable, indices, size);
    const whole = firstGrid([picked?.grid, size, picked ? undefined : old], place);
    const value = overElements([whole], place, (i, j) => compute(i, j, whole));
    const numbers = numbersIn(value);
    if (!picked) {
      this.variables.set(variable, value);
      return;
    }
    const places = asGrid(value).rows.flatMap((row, i) => row.map((_, j) => picked.placeOf(i, j)));
    const array = (old as Grid | undefined) ?? { rows: [], columns: indices.length > 1 ? 0 : undefined };
    const unset = (): never => fail(place, `an element of ${variable.name} has no value.`);
    for (const [k, [row, column]] of places.entries()) {
      while (array.rows.length <= row) array.rows.push(new Array(array.columns ?? 1).fill(unset));
      for (; array.columns !== undefined && array.columns <= column; array.columns++)
        for (const own of array.rows) own.push(unset);
      array.rows[row][column] = numbers[k];
    }
    this.variables.set(variable, array);
  }

  private elementsOf(
    variable: Variable,
    indices: readonly (Expression | undefined)[],
    size: Grid | undefined,
  ): Picked {
    const old = this.contents(variable) as Grid | undefined;
    const { rows = [], columns } = old ?? size ?? {};
    const isMatrix = old ? columns !== undefined : indices.length > 1;
    const lengths = isMatrix ? [rows.length, columns ?? rows.length] : [rows.length];
    const limits = lengths.map((length, k) => {
      const isRandom = mentionsIn(indices[k] ? [indices[k]] : []).some((own) => this.random.has(own));
      return old && isRandom ? length : MOST_ELEMENTS;
    });
    return this.pick(indices, lengths, limits);
  }
}

/** The twin of `sampler`, if it is a model. */
export function openModel(next: Words, sampler: Sampler): Drawer | undefined {
  if (sampler.family !== 'model') return undefined;
  const { compiled, outputs } = sampler as Model;
  const { statements, names } = compiled.parsed;
  const [random, sites] = [randomVariables(statements), sitesIn(statements)];
  const runOnce = (): number[] => {
    const run = new Run(random, compiled.maxIterations, compiled.survey.fixed);
    run.block(statements, wordsOf(next(), sites, 1));
    return outputs.map((name) => {
      const value = run.output(name, names);
      if (Number.isNaN(value)) throw new RangeError(`reference: the output ${name} is NaN.`);
      return value;
    });
  };
  return (count) => Array.from({ length: count }, runOnce);
}
