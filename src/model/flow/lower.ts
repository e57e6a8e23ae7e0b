// From a model's statements to its flow.
//
// Every run has one random word, its key. The draws, and the loops with draws, that are outside all loops are numbered
// from 1 in the order of the text, and each takes the key's keyed word at its number. A loop's word is the key of its
// body, whose s such parts take the places (turn - 1) s + 1, ..., turn s. Element e of an array takes place e from its
// draw's word. So a value depends on where it is in the text, and never on what else is computed, or in what order.
import { commonShape, forEachIndex, shapeOf } from '../meaning/arrays.js';
import { type Filling, fill, fillingOf } from '../meaning/assign.js';
import { Evaluator } from '../meaning/evaluator.js';
import { isJoint, scalarLaws } from '../meaning/laws.js';
import { isEndless, refuseEndless, requireTurns } from '../meaning/loops.js';
import { Elements, type Shape } from '../meaning/machine.js';
import type { Survey } from '../meaning/survey.js';
import type { Assignment, Draw, Loop, Place, Statement, Variable } from '../syntax/tree.js';
import { allStatements, effectsOf, sitesIn } from '../syntax/walk.js';
import { deferrable } from './deferred.js';
import { Drawer, type Mode } from './draws.js';
import type { Flow, Id, Port } from './effects.js';
import { drawJoint } from './joint-draws.js';
import { Recorder } from './recorder.js';

/** Whether a run has met a `break` in this turn. */
const HAS_BROKEN: Variable = { name: 'break' };

/** The key of a loop's body or of the whole model, the number of each part that draws, and the place before the first. */
interface Keys {
  readonly key: Id;
  readonly sites: ReadonlyMap<Statement, number>;
  readonly start: Id;
}

const numbered = (statements: readonly Statement[]): Map<Statement, number> =>
  new Map(sitesIn(statements).map((site, k) => [site, k + 1]));

class Lowering {
  readonly machine: Recorder;
  private readonly evaluator: Evaluator<Id>;
  private readonly drawer: Drawer;
  private keys: Keys;

  constructor(
    statements: readonly Statement[],
    private readonly survey: Survey,
    private readonly maxIterations: number,
    mode: Mode,
  ) {
    this.machine = new Recorder(survey);
    this.evaluator = new Evaluator(this.machine, survey.constants);
    this.drawer = new Drawer(this.machine, mode);
    this.keys = { key: this.machine.key, sites: numbered(statements), start: this.machine.constant(0) };
  }

  /** A statement outside all loops and branches. */
  outermost(statement: Statement, mayDefer: boolean): void {
    const { machine, survey } = this;
    if (survey.fixed.hasStatement(statement)) return;
    const { reads, writes } = effectsOf(statement);
    const introduce = (variables: Iterable<Variable>): void => {
      for (const variable of variables)
        if (!survey.fixed.hasVariable(variable) && !machine.deferred.has(variable))
          machine.introduce(variable, statement.place);
    };
    introduce(reads);
    if (mayDefer && 'target' in statement && this.defer(statement)) return;
    introduce(writes);
    this.block([statement]);
  }

  /** Leaves a vector to its reader, if the statement sets all of it. */
  private defer(statement: Assignment | Draw): boolean {
    const { machine, survey } = this;
    const { variable, indices } = statement.target;
    const size = survey.sizeOf(variable);
    const index = indices?.[0];
    const isAll =
      !indices ||
      (index?.kind === 'call' &&
        index.name === ':' &&
        survey.fixed.hasExpression(index) &&
        survey.isSure(variable));
    if (!size || size.columns !== undefined || !isAll) return false;
    const filling = this.fillingOf(statement);
    const shape = commonShape(machine, [shapeOf(machine, size), filling.shape], statement.place) as Shape<Id>;
    machine.deferred.set(
      variable,
      new Elements(shape, (i, j) => machine.under(undefined, () => filling.at(i, j, shape, [i]))),
    );
    return true;
  }

  private wordOf(site: Statement): Id {
    const { machine } = this;
    const { key, sites, start } = this.keys;
    return machine.keyed(key, machine.apply('add', start, machine.constant(sites.get(site) as number)));
  }

  private fillingOf(statement: Assignment | Draw): Filling<Id> {
    const { machine, evaluator, drawer } = this;
    if (statement.kind === 'assign') return fillingOf(evaluator.value(statement.value));
    const word = this.wordOf(statement);
    if (isJoint(statement.law)) return fillingOf(drawJoint(evaluator, drawer, statement.law, word));
    const laws = scalarLaws(evaluator, statement.law);
    const wordAt = (i: Id, j: Id, whole: Shape<Id> | undefined): Id =>
      whole ? machine.keyed(word, machine.flatIndex(whole, i, j)) : word;
    return { shape: laws.shape, at: (i, j, whole) => drawer.draw(laws.at(i, j), wordAt(i, j, whole)) };
  }

  /** @param leave takes the exit of the loop whose body this is; in an inner block, the rest is skipped instead */
  private block(statements: readonly Statement[], leave?: (test: Id) => void): void {
    const { machine } = this;
    const hasBroken = (): Id => machine.numberIn(HAS_BROKEN);
    let mayHaveBroken = false;
    for (const statement of statements) {
      if (!this.survey.reached.has(statement)) continue;
      if (mayHaveBroken) this.choose(hasBroken(), [], [statement]);
      else this.statement(statement);
      if (!effectsOf(statement).breaks) continue;
      mayHaveBroken = !leave;
      leave?.(hasBroken());
      if (leave) machine.numbers.set(HAS_BROKEN, machine.constant(0));
    }
  }

  private statement(statement: Statement): void {
    const { machine, evaluator } = this;
    if (statement.kind === 'break') machine.numbers.set(HAS_BROKEN, machine.constant(1));
    else if (statement.kind === 'if')
      this.choose(evaluator.test(statement.test), statement.yes, statement.no);
    else if ('target' in statement) fill(evaluator, statement, this.fillingOf(statement));
    else this.loop(statement);
  }

  /** The single numbers that some statements set. */
  private numbersSetBy(statements: readonly Statement[]): Variable[] {
    const written = new Set(statements.flatMap((statement) => [...effectsOf(statement).writes]));
    return [...written].filter((variable) => !variable.isCounter && !this.survey.sizeOf(variable));
  }

  private setNumbers(variables: readonly Variable[], values: readonly Id[]): void {
    for (const [k, variable] of variables.entries()) this.machine.numbers.set(variable, values[k]);
  }

  /** Where both sides only compute numbers, every run computes both and picks. Otherwise runs take their own side. */
  private choose(test: Id, yes: readonly Statement[], no: readonly Statement[]): void {
    const { machine } = this;
    const known = machine.known(test);
    if (known !== undefined) {
      this.block(known ? yes : no);
      return;
    }
    const both = [...yes, ...no];
    const variables = [
      ...this.numbersSetBy(both),
      ...(both.some((own) => effectsOf(own).breaks) ? [HAS_BROKEN] : []),
    ];
    const before = variables.map((variable) => machine.numberIn(variable));
    const side = (statements: readonly Statement[]) => (): Id[] => {
      this.setNumbers(variables, before);
      this.block(statements);
      return variables.map((variable) => machine.numberIn(variable));
    };
    const isPlain = allStatements(both).every(
      (own) =>
        own.kind === 'if' ||
        own.kind === 'break' ||
        (own.kind === 'assign' && !this.survey.sizeOf(own.target.variable)),
    );
    if (!isPlain) {
      this.setNumbers(variables, machine.branch(test, side(yes), side(no)));
      return;
    }
    const first = machine.guarded(test, side(yes));
    const second = machine.guarded(machine.apply('equal', test, machine.constant(0)), side(no));
    this.setNumbers(
      variables,
      first.map((value, k) =>
        value === second[k] ? value : machine.apply('ifelse', test, value, second[k]),
      ),
    );
  }

  private loop(loop: Loop): void {
    const { machine, evaluator, maxIterations, keys } = this;
    const range = loop.kind === 'for' ? evaluator.range(loop.from, loop.to) : undefined;
    if (range) requireTurns(machine, range.length, maxIterations, false, loop.place);
    const key = effectsOf(loop).draws ? this.wordOf(loop) : keys.key;
    const sites = numbered(loop.body);
    const variables = this.numbersSetBy(loop.body);
    const current = (): Id[] => variables.map((variable) => machine.numberIn(variable));
    const hadBroken = machine.numberIn(HAS_BROKEN);
    const results = machine.loop(current(), variables.length, (turn, values, exit) => {
      this.setNumbers([...variables, HAS_BROKEN], [...values, machine.constant(0)]);
      const earlier = machine.apply('subtract', turn, machine.constant(1));
      this.keys = { key, sites, start: machine.apply('multiply', earlier, machine.constant(sites.size)) };
      if (loop.kind === 'while') {
        exit(machine.apply('equal', evaluator.test(loop.test), machine.constant(0)), values);
        if (isEndless(loop)) refuseEndless(machine, loop.place);
        requireTurns(machine, turn, maxIterations, true, loop.place);
      } else if (range) {
        exit(machine.apply('less', range.length, turn), values);
        machine.numbers.set(loop.counter, range.at(turn, turn));
      }
      this.block(loop.body, (test) => exit(test, current()));
      return current();
    });
    this.keys = keys;
    this.setNumbers([...variables, HAS_BROKEN], [...results, hadBroken]);
  }

  port(variable: Variable, place: Place): Port {
    const { machine } = this;
    if (!this.survey.fixed.hasVariable(variable)) machine.introduce(variable, place);
    const value = machine.contents(variable);
    if (!(value instanceof Elements)) return value;
    const memory = machine.memoryOf(variable);
    if (memory) return memory;
    const copy = machine.temporary({ length: value.most, columns: value.columns }, place);
    forEachIndex(machine, value, (i, j) => copy.set(i, j, value.at(i, j)));
    return copy.memory;
  }
}

export interface LoweringOptions {
  readonly survey: Survey;
  readonly maxIterations: number;
  readonly mode: Mode;
  readonly outputs: readonly Variable[];
}

export function lower(
  statements: readonly Statement[],
  { survey, maxIterations, mode, outputs }: LoweringOptions,
): Flow {
  const lowering = new Lowering(statements, survey, maxIterations, mode);
  // Coordinates are taken in the order of the text, whatever the outputs are.
  const deferred = mode === 'coordinates' ? new Set() : deferrable(statements, new Set(outputs));
  for (const statement of statements) lowering.outermost(statement, deferred.has(statement));
  const ports = outputs.map((variable) => lowering.port(variable, statements[0].place));
  const { graph, effects, key, lane, sign, inputs } = lowering.machine;
  return { graph, effects, key, lane, sign, inputs, outputs: ports };
}
