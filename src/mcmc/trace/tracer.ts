// Steps through the part of a model that the data depend on, and records its log density.
import { describeShape, describeSize, shapeOf } from '../../model/meaning/arrays.js';
import { type Filling, fill, fillingOf } from '../../model/meaning/assign.js';
import { Evaluator } from '../../model/meaning/evaluator.js';
import { Fixed } from '../../model/meaning/fixed.js';
import { Folder } from '../../model/meaning/folder.js';
import { isJoint, type ScalarLaw, scalarLaws } from '../../model/meaning/laws.js';
import { requireTurns } from '../../model/meaning/loops.js';
import type { Shape } from '../../model/meaning/machine.js';
import {
  type Assignment,
  type Conditional,
  type Draw,
  fault,
  type Loop,
  mistake,
  type Place,
  type Statement,
} from '../../model/syntax/tree.js';
import { allStatements, effectsOf } from '../../model/syntax/walk.js';
import { Densities, isDiscrete } from './densities.js';
import { JointDraws } from './joint-densities.js';
import { Ledger, nameOf } from './ledger.js';
import { type Real, type Site, type Traced, TracingMachine } from './machine.js';
import type { Observations } from './observations.js';

/** A draw that is not observed. It is an unknown if the data turn out to depend on it. */
export interface Latent {
  /** Its coordinates on the real line. */
  readonly leaves: readonly Traced[];
  readonly elements: readonly (Site & { readonly value: Real })[];
  /** With the Jacobian; undefined for a discrete law. */
  readonly logPrior: Real | undefined;
}

export class Tracer {
  readonly machine = new TracingMachine();
  readonly densities = new Densities(this.machine);
  readonly latents: Latent[] = [];
  /** The nodes whose sum is the log likelihood, but for a constant. */
  readonly likelihood: number[] = [];
  readonly ledger: Ledger;
  evaluator: Evaluator<Real>;
  private readonly joints = new JointDraws(this);

  /** @param reasons if given, gets one for each term of the likelihood, and the machine keeps its checks */
  constructor(
    statements: readonly Statement[],
    readonly observations: Observations,
    private readonly maxIterations: number,
    readonly reasons?: { readonly place: Place; readonly describe: () => string }[],
  ) {
    if (reasons) this.machine.checks = [];
    const draws = allStatements(statements).flatMap((own) =>
      own.kind === 'draw' ? [own.target.variable.name] : [],
    );
    this.ledger = new Ledger(new Set(draws));
    const folder = new Folder(this.machine, new Fixed(statements));
    this.evaluator = new Evaluator(this.machine, folder);
    for (const statement of statements) {
      this.evaluator = folder.evaluatorFor(statement);
      this.run([statement]);
    }
  }

  /** Sets a statement's target. `at` of the filling is also told which element of the variable it is for. */
  set(statement: Assignment | Draw, filling: Filling<Real>): void {
    fill(this.evaluator, statement, {
      shape: filling.shape,
      at: (i, j, whole, indices) => {
        if (indices.some((index) => typeof index !== 'number')) this.machine.refuse('index');
        this.ledger.note(statement, indices as number[]);
        return filling.at(i, j, whole, indices);
      },
    });
  }

  /** The shape that a draw of a whole variable has: that of its data, if it is observed. */
  shapeOfDraw({ target, place }: Draw, own: Shape<Real> | undefined): Shape<Real> | undefined {
    const { name } = target.variable;
    const data = this.observations.get(name);
    if (data === undefined || target.indices) return own;
    const shape = typeof data === 'number' ? undefined : shapeOf(this.machine, data);
    if (!own || (shape && shape.length === own.length && shape.columns === own.columns)) return shape;
    throw mistake(
      place,
      `observed.${name} is ${describeShape(this.machine, shape)}, but the model draws ${describeShape(this.machine, own)}.`,
    );
  }

  /** The data of an element; undefined if its variable is not observed. */
  observedAt({ variable: { name }, indices, place }: Site): number | undefined {
    const data = this.observations.get(name);
    if (data === undefined || (typeof data === 'number' && indices.length === 0)) return data;
    const [i, j = 1] = indices;
    if (
      typeof data !== 'number' &&
      indices.length === (data.columns === undefined ? 1 : 2) &&
      i <= data.length &&
      j <= (data.columns ?? 1)
    )
      return data.values[(i - 1) * (data.columns ?? 1) + j - 1];
    throw mistake(
      place,
      `observed.${name} is ${typeof data === 'number' ? 'a single number' : describeSize(data)}, but the model draws ${nameOf(name, indices)}. To predict values, draw them under another name.`,
    );
  }

  /** @param describe names the observation and its value */
  observe(logDensity: Real, place: Place, describe: () => string): void {
    if (typeof logDensity !== 'number') {
      this.likelihood.push(this.machine.term(logDensity));
      this.reasons?.push({ place, describe });
    } else if (!Number.isFinite(logDensity)) {
      const problem =
        logDensity > 0 ? 'is where its law has an infinite density' : 'is outside the support of its law';
      throw fault(place, `${describe()} ${problem}.`);
    }
  }

  /** Returns whether the run leaves the loop. */
  private run(statements: readonly Statement[]): boolean {
    for (const statement of statements) {
      this.machine.place = statement.place;
      this.machine.spend(1);
      if (statement.kind === 'break') return true;
      if (statement.kind === 'assign') this.set(statement, fillingOf(this.evaluator.value(statement.value)));
      else if (statement.kind === 'draw') this.draw(statement);
      else if (statement.kind !== 'if') this.loop(statement);
      else if (this.conditional(statement)) return true;
    }
    return false;
  }

  private draw(statement: Draw): void {
    if (isJoint(statement.law)) {
      this.joints.trace(statement);
      return;
    }
    const {
      target: { variable },
      place,
    } = statement;
    const laws = scalarLaws(this.evaluator, statement.law);
    this.set(statement, {
      shape: this.shapeOfDraw(statement, laws.shape),
      at: (i, j, _, indices) =>
        this.drawOne(laws.at(i, j), { variable, indices: indices as number[], place }),
    });
  }

  drawOne(law: ScalarLaw<Real>, site: Site): Real {
    const { machine, densities } = this;
    const x = this.observedAt(site);
    if (x !== undefined) {
      const logDensity = Number.isFinite(x) ? densities.logDensity(law, x) : -Infinity;
      this.observe(
        logDensity,
        site.place,
        () => `the observed ${nameOf(site.variable.name, site.indices)} = ${x}`,
      );
      return x;
    }
    const leaf = machine.unknown();
    if (isDiscrete(law)) {
      machine.discrete.set(leaf.id, site);
      this.latents.push({ leaves: [leaf], elements: [{ ...site, value: leaf }], logPrior: undefined });
      return leaf;
    }
    const support = densities.support(law);
    const [value, logJacobian] = densities.fromLine(densities.centred(leaf, law, support), support);
    const logDensity = densities.logDensity(law, value, law.kind !== 'mixture');
    const logPrior = logJacobian === 0 ? logDensity : machine.apply('add', logDensity, logJacobian);
    this.latents.push({ leaves: [leaf], elements: [{ ...site, value }], logPrior });
    return value;
  }

  private conditional(statement: Conditional): boolean {
    const { machine } = this;
    const { journal } = machine;
    const test = this.evaluator.test(statement.test);
    if (typeof test === 'number') return this.run(test ? statement.yes : statement.no);
    const { draws, breaks } = effectsOf(statement);
    if (draws || breaks) {
      machine.refuseDiscreteIn([test]);
      const fix = draws
        ? 'Draw outside it: choose the parameters with test ? a : b, or write mixture([...], weights).'
        : 'Let the loop run to its end, and choose its values with test ? a : b.';
      throw mistake(
        statement.place,
        `this branch depends on an unknown, and has a ${draws ? 'draw' : 'break'}. ${fix}`,
      );
    }
    const mark = journal.open();
    machine.uncertainty++;
    const [yes, no] = [statement.yes, statement.no].map((side) => {
      this.run(side);
      return journal.undo(mark);
    });
    machine.uncertainty--;
    journal.close();
    journal.merge(yes, no, (a, b) => (a === b ? a : machine.apply('ifelse', test, a, b)));
    return false;
  }

  private loop(loop: Loop): void {
    const { machine, evaluator, maxIterations } = this;
    const range = loop.kind === 'for' ? evaluator.range(loop.from, loop.to) : undefined;
    if (range) requireTurns(machine, range.length, maxIterations, false, loop.place);
    for (let turn = 1; ; turn++) {
      const goesOn =
        loop.kind === 'while'
          ? evaluator.test(loop.test)
          : machine.apply('lessOrEqual', turn, range?.length as Real);
      if (typeof goesOn !== 'number') {
        machine.refuseDiscreteIn([goesOn]);
        throw mistake(
          loop.place,
          'how long this loop runs depends on an unknown. Loop over a fixed range, and choose its values with test ? a : b.',
        );
      }
      if (!goesOn) return;
      if (turn > maxIterations) requireTurns(machine, turn, maxIterations, true, loop.place);
      if (loop.kind === 'for') {
        const counter = { variable: loop.counter, place: loop.place };
        machine.declare(counter, undefined);
        machine.write(counter, [], range?.at(turn, turn) as Real);
      }
      if (this.run(loop.body)) return;
    }
  }
}
