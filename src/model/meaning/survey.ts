// Steps through a model once, as it is built, with every draw unknown. That finds the lengths of its arrays, the values
// that are the same in every run, the names that may be read before they are set, and the errors that every run would meet.
import {
  type Conditional,
  type Draw,
  type Loop,
  mistake,
  type Name,
  type Size,
  type Statement,
  type Variable,
} from '../syntax/tree.js';
import { allStatements, effectsOf } from '../syntax/walk.js';
import { describeSize } from './arrays.js';
import { fill, fillingOf } from './assign.js';
import { type Cells, type Entries, isSet, MAYBE } from './cells.js';
import { Evaluator } from './evaluator.js';
import { Fixed } from './fixed.js';
import { Folder } from './folder.js';
import { jointShape } from './joint-laws.js';
import { isJoint, scalarLaws } from './laws.js';
import { isEndless, refuseEndless, requireTurns } from './loops.js';
import { Stepper } from './stepper.js';

type Known = number | null;

/** A loop that fills no array is followed for this many turns. One that does is followed until this much work is done. */
const TURNS_FOLLOWED = 64;
const WORK_FOLLOWED = 2e6;
/** So many turns are given to an element that is not yet set. */
const TURNS_WITHOUT_NEWS = 1e4;
/** A loop that has taken this much work is refused if its other turns, at a third of that pace, would pass the limit. */
const WORK_TO_JUDGE_BY = 3e6;
/** Until this much work is done, a loop of known length is followed to a statement that it has not yet reached. */
const WORK_AWAITING = 1e7;
/** A statement costs about as much as this many operations. */
const STATEMENT_WORK = 4;

class Surveyor extends Stepper<null> {
  /** The first read of the whole of each array, and the smallest that it was when read at an unknown index. */
  readonly wholeReads = new Map<Variable, { name: Name; size: Size; count: number }>();
  readonly leastRead = new Map<Variable, number>();

  protected applyUnknown = (): null => null;
  protected callUnknown = (): null => null;
  protected medianUnknown = (): null => null;
  protected anything = (): null => null;
  protected requireUnknown(): void {}

  protected noteRead(name: Name, cells: Cells<Known>, kind: 'whole' | 'anywhere' | 'unset'): void {
    const { variable } = name;
    if (kind === 'whole') {
      if (!this.wholeReads.has(variable))
        this.wholeReads.set(variable, { name, size: cells.size as Size, count: cells.count });
    } else
      this.leastRead.set(
        variable,
        Math.min(this.leastRead.get(variable) ?? Infinity, kind === 'unset' ? -1 : cells.filled),
      );
  }
}

/** The ways out of a loop that some runs may take, each with the cells that are sure to be set by then. */
interface Exits {
  readonly mark: number;
  readonly uncertainty: number;
  readonly taken: Map<Statement | undefined, Entries<Known>>;
}

export class Survey {
  /** The statements that some run may get to. */
  readonly reached = new Set<Statement>();
  readonly fixed: Fixed;
  private readonly machine = new Surveyor();
  readonly constants: Folder<null>;
  private evaluator: Evaluator<Known>;
  private isInFixed = false;
  private readonly loops: Exits[] = [];

  constructor(
    statements: readonly Statement[],
    private readonly maxIterations: number,
  ) {
    this.fixed = new Fixed(statements);
    this.constants = new Folder(this.machine, this.fixed);
    this.evaluator = new Evaluator(this.machine, this.constants);
    for (const statement of statements) {
      this.evaluator = this.constants.evaluatorFor(statement);
      this.isInFixed = this.fixed.hasStatement(statement);
      this.run([statement]);
    }
    for (const [variable, { name, size, count }] of this.machine.wholeReads) {
      const cells = this.machine.cellsOf(variable) as Cells<Known>;
      if (cells.count === count) continue;
      const [now, last] = [size, cells.size as Size].map(describeSize);
      throw mistake(
        name.place,
        `${variable.name} is ${last}, but here only ${now} is set. Take a part, ${variable.name}[1:k], or declare it first.`,
      );
    }
  }

  sizeOf(variable: Variable): Size | undefined {
    return this.machine.cellsOf(variable)?.size;
  }

  rankOf(variable: Variable): number {
    return this.machine.rankOf(variable);
  }

  /** Whether every run ends with a value in it, or in one of its elements. */
  isSure(variable: Variable, i?: number, j = 1): boolean {
    const cells = this.machine.cellsOf(variable);
    return cells !== undefined && (i === undefined ? cells.isFull : isSet(cells.at(i, j)));
  }

  /** Whether an element, counted from 0 along the rows, is known to end with one value in every run. */
  isConstant(variable: Variable, element: number): boolean {
    const columns = this.sizeOf(variable)?.columns ?? 1;
    const cell = this.machine
      .cellsOf(variable)
      ?.at(Math.floor(element / columns) + 1, (element % columns) + 1);
    return typeof cell === 'number';
  }

  /** Whether a run has to check that the elements it reads are set. */
  mayReadUnset(variable: Variable): boolean {
    return (
      (this.machine.leastRead.get(variable) ?? Infinity) < (this.machine.variables.get(variable)?.count ?? 0)
    );
  }

  /** Returns whether every run that gets here leaves the loop. */
  private run(statements: readonly Statement[]): boolean {
    for (const statement of statements) {
      this.reached.add(statement);
      this.machine.place = statement.place;
      this.machine.spend(STATEMENT_WORK);
      if (statement.kind === 'assign')
        fill(this.evaluator, statement, fillingOf(this.evaluator.value(statement.value)));
      else if (statement.kind === 'draw') this.draw(statement);
      else if (statement.kind === 'if') {
        if (this.conditional(statement)) return true;
      } else if (statement.kind === 'break') {
        const exits = this.loops[this.loops.length - 1];
        if (this.machine.uncertainty > exits.uncertainty) this.noteExit(exits, statement);
        return true;
      } else this.loop(statement);
    }
    return false;
  }

  private draw(statement: Draw): void {
    const { evaluator } = this;
    if (isJoint(statement.law)) {
      const { variable, indices = [] } = statement.target;
      if (
        indices.length === 2 &&
        indices.every((index) => !index || (index.kind === 'call' && index.name === ':'))
      )
        throw mistake(
          statement.place,
          `this law gives one row. Write for (i in 1:n) ${variable.name}[i, ] ~ ...`,
        );
      fill(evaluator, statement, { shape: jointShape(evaluator, statement.law), at: () => null });
      return;
    }
    const laws = scalarLaws(evaluator, statement.law);
    fill(evaluator, statement, { shape: laws.shape, at: (i, j) => laws.at(i, j) && null });
  }

  private conditional({ test, yes, no }: Conditional): boolean {
    const { machine } = this;
    const { journal } = machine;
    const value = this.evaluator.test(test);
    if (value !== null) return this.run(value ? yes : no);
    const exits = this.loops.at(-1)?.taken;
    const mark = journal.open();
    machine.uncertainty++;
    const [first, second] = [yes, no].map((side) => ({
      leaves: this.run(side),
      written: journal.undo(mark),
    }));
    machine.uncertainty--;
    journal.close();
    if (first.leaves !== second.leaves) journal.apply(first.leaves ? second.written : first.written);
    else journal.merge(first.written, second.written, (a, b) => (Object.is(a, b) ? a : null));
    // After a break that some runs take, not every run gets further.
    if (exits?.size && machine.uncertainty === this.loops[this.loops.length - 1].uncertainty)
      machine.uncertainty++;
    return first.leaves && second.leaves;
  }

  /** Cells only gain values, so the first time that an exit is met is the one that has fewest. */
  private noteExit({ mark, taken }: Exits, exit: Statement | undefined): void {
    if (!taken.has(exit)) taken.set(exit, this.machine.journal.newlySet(mark));
  }

  private forget(loop: Loop): void {
    for (const variable of effectsOf(loop).writes) {
      const cells = this.machine.cellsOf(variable);
      if (cells) this.machine.forget(cells);
    }
  }

  private loop(loop: Loop): void {
    const { machine } = this;
    const isFixed = this.isInFixed;
    const exits: Exits = {
      mark: isFixed ? 0 : machine.journal.open(),
      uncertainty: machine.uncertainty,
      taken: new Map(),
    };
    const range = loop.kind === 'for' ? this.evaluator.range(loop.from, loop.to) : undefined;
    if (range) requireTurns(machine, range.length, this.maxIterations, false, loop.place);
    const goesOn = (turn: Known): Known =>
      loop.kind === 'while'
        ? this.evaluator.test(loop.test)
        : machine.apply('lessOrEqual', turn, range?.length as Known);
    const takeTurn = (turn: Known): boolean => {
      if (loop.kind === 'for') {
        const counter = { variable: loop.counter, place: loop.place };
        machine.declare(counter, undefined);
        machine.write(counter, [], range?.at(turn, turn) as Known);
      }
      return this.run(loop.body);
    };
    this.loops.push(exits);
    const isOpen = this.follow(loop, exits, range?.length ?? null, goesOn, takeTurn);
    if (isOpen) {
      machine.uncertainty++;
      this.forget(loop);
      if (goesOn(null) === null) this.noteExit(exits, loop);
      takeTurn(null);
    } else if (exits.taken.size > 0 && !exits.taken.has(loop)) this.noteExit(exits, undefined);
    this.loops.pop();
    machine.uncertainty = exits.uncertainty;
    if (isOpen || exits.taken.size > 0) this.leave(loop, exits);
    if (!isFixed) machine.journal.close();
  }

  /** Takes a loop's turns one by one while that may teach something. Returns whether turns are left. */
  private follow(
    loop: Loop,
    exits: Exits,
    turns: Known,
    goesOn: (turn: number) => Known,
    takeTurn: (turn: number) => boolean,
  ): boolean {
    const { machine } = this;
    const { fills, writes } = effectsOf(loop);
    const isFixed = this.isInFixed;
    const isComplete = (): boolean =>
      [...writes].every((variable) => variable.isCounter || machine.cellsOf(variable)?.isFull);
    const progress = (): number => {
      let cellsKnown = 0;
      for (const variable of writes) {
        const cells = machine.variables.get(variable);
        if (cells) cellsKnown += cells.count + cells.filled;
      }
      return cellsKnown;
    };
    const mayBreak = loop.body.some((statement) => effectsOf(statement).breaks);
    const start = machine.work;
    // A name may get its first value late, as in `if (day == 900) early = total`.
    let setters: readonly Statement[] | undefined;
    const isAwaited = (): boolean => {
      if (turns === null || machine.work > WORK_AWAITING) return false;
      setters = (setters ?? allStatements(loop.body)).filter(
        (own) => 'target' in own && !this.reached.has(own) && !machine.cellsOf(own.target.variable)?.isFull,
      );
      return setters.length > 0;
    };
    for (let turn = 1, lastNews = 0; ; turn++) {
      const test = goesOn(turn);
      if (test === null) {
        this.noteExit(exits, loop);
        machine.uncertainty++;
        // The first turn is often special, as in `if (i > 1) gap = x - last`.
        return turn > 1 || (!fills && isComplete()) || !takeTurn(turn);
      }
      if (!test) return false;
      if (turn === 1 && isEndless(loop)) {
        refuseEndless(machine, loop.place);
        return true;
      }
      if (turn > this.maxIterations) {
        requireTurns(machine, turn, this.maxIterations, true, loop.place);
        return true;
      }
      const mayGrow = fills && (loop.kind === 'for' || exits.taken.size === 0);
      const isLong =
        machine.work > WORK_FOLLOWED ||
        (!mayGrow && (turn > TURNS_FOLLOWED || (!fills && exits.taken.size > 0)));
      const isSettled =
        turn > 2 * lastNews + 1 &&
        (loop.kind === 'while' || isComplete() || turn > (fills ? TURNS_WITHOUT_NEWS : TURNS_FOLLOWED * 8));
      if (!isFixed && isLong && isSettled && !isAwaited()) return true;
      const spent = machine.work - start;
      if (
        spent > WORK_TO_JUDGE_BY &&
        turns !== null &&
        !mayBreak &&
        (isFixed || (turn > 2 && lastNews === turn - 1))
      )
        machine.foresee(((turns - turn) * spent) / turn / 3, loop.place);
      const before = progress();
      if (takeTurn(turn)) return false;
      if (progress() > before) lastNews = turn;
    }
  }

  /** After a loop whose end is not known: its values are unknown, and a cell is set only if it is at every exit. */
  private leave(loop: Loop, { mark, taken }: Exits): void {
    const { journal } = this.machine;
    const exits = [...taken.values()];
    const candidates = [journal.newlySet(mark), ...exits].flatMap(({ list }) => list);
    for (const entry of candidates)
      journal.write(
        entry.cells,
        entry.row,
        entry.place,
        exits.every((exit) => exit.find(entry)) ? null : MAYBE,
      );
    this.forget(loop);
  }
}
