// A model with its data, taken as far as a log density.
import * as kernel from '../engine/kernels.js';
import { type Block, valueAt } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import { type Parsed, readModel } from '../model/compiled.js';
import type { Model } from '../model/model.js';
import { fault, mistake, type Statement } from '../model/syntax/tree.js';
import { Evaluation } from './density/evaluation.js';
import { Layout, padded } from './density/layout.js';
import type { Density } from './sampler/nuts.js';
import { blame } from './trace/blame.js';
import { refuseLaterAssignments } from './trace/ledger.js';
import type { Site } from './trace/machine.js';
import { CALLER, drawnVariables, type Observations, readObservations } from './trace/observations.js';
import { sliceFor } from './trace/slice.js';
import { Tracer } from './trace/tracer.js';
import { unknownsOf } from './trace/unknowns.js';

export class Problem {
  readonly parsed: Parsed;
  readonly observations: Observations;
  /** Each unknown number. */
  readonly unknowns: readonly Site[];
  /** How many coordinates a position has. */
  readonly dimension: number;
  /** The statements that the data depend on. */
  private readonly fitted: readonly Statement[];
  private readonly density: Layout;
  private readonly values: Layout;

  constructor(
    readonly model: Model,
    observed: unknown,
  ) {
    const { text, params, maxIterations } = model.parameters;
    this.observations = readObservations(observed, model.compiled.parsed.statements);
    this.parsed = readModel(
      { caller: CALLER, name: 'the model', text },
      { ...params, ...(observed as object) },
    );
    const { statements } = this.parsed;
    const sliced = sliceFor(
      statements,
      drawnVariables(statements).filter(({ name }) => this.observations.has(name)),
    );
    refuseLaterAssignments(statements, sliced);
    this.fitted = sliced;
    const tracer = new Tracer(sliced, this.observations, maxIterations as number);
    tracer.ledger.requireDrawn(this.observations, new Set(Object.keys(params ?? {})), statements[0].place);
    const { leaves, terms, elements } = unknownsOf(tracer);
    const { place } = statements[0];
    if (leaves.length === 0)
      throw mistake(
        place,
        'the data depend on no unknown, so there is nothing to fit. Give a parameter a law with ~.',
      );
    const { trace } = tracer.machine;
    this.unknowns = elements;
    this.dimension = leaves.length;
    this.density = new Layout(trace, leaves, terms, []);
    this.values = new Layout(
      trace,
      leaves,
      [],
      elements.map(({ node }) => node),
    );
  }

  /** The error for a log density that was finite at no point that a chain tried. */
  noStart(): Error {
    const causes =
      'Look for a parameter that is out of its range, an observation that the priors rule out, or the log or the root of a negative number.';
    return (
      blame(new Tracer(this.fitted, this.observations, this.model.compiled.maxIterations, [])) ??
      fault(
        this.unknowns[0].place,
        `found no finite starting point: the log density or its gradient was not finite anywhere that was tried. ${causes}`,
      )
    );
  }

  openDensity(workspace: Workspace): Density {
    const evaluation = new Evaluation(this.density, workspace, true);
    const { cells: position, adjoints: gradient } = evaluation;
    return {
      dimension: this.dimension,
      position,
      gradient,
      work: this.density.work,
      run: () => evaluation.run(),
    };
  }

  /** A function that writes the value of each unknown at a position, `stride` apart. */
  openValues(
    workspace: Workspace,
  ): (position: Block, out: Float64Array, start: number, stride: number) => void {
    const evaluation = new Evaluation(this.values, workspace, false);
    const { kept } = this.values;
    return (position, out, start, stride) => {
      kernel.copyBlock(evaluation.cells, position, padded(this.dimension));
      evaluation.run();
      for (let k = 0; k < kept.length; k++) out[start + k * stride] = valueAt(evaluation.cells, kept[k]);
    };
  }
}
