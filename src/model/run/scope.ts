// Decides where each value of a region is computed, and where it is held.
import type { Graph } from '../../formula/simplify.js';
import type { Analysis } from '../flow/analysis.js';
import type { Id } from '../flow/effects.js';
import {
  type Body,
  type LaneTask,
  type Operand,
  type Part,
  Register,
  type Segment,
  type Stretch,
  type Transfer,
} from './plan.js';

/** A segment that reads more blocks than this is ended, to keep them in the L1 cache. */
const MOST_INPUTS = 10;

const newSegment = (): Segment => ({ kind: 'segment', nodes: [], inputs: new Map(), outputs: [] });

export class Scope implements Body {
  readonly imports: Transfer[] = [];
  readonly parts: Part[] = [];
  /** The innermost packed scope, or the model's. */
  readonly lanes: Scope;
  private readonly depth: number;
  private readonly registers = new Map<Id, Register>();
  private readonly segments = new Map<Id, Segment>();
  private readonly scalars = new Set<Id>();
  private stretch: Stretch = { kind: 'stretch', scalars: [], tasks: [] };
  /** Arithmetic gathers here until something needs it. Checks and stores wait behind it. */
  private segment = newSegment();
  private readonly unwritten = new Set<Register>();
  waiting: LaneTask[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly analysis: Analysis,
    readonly parent: Scope | undefined = undefined,
    readonly isPacked: boolean = false,
    private readonly isLoop: boolean = false,
  ) {
    this.lanes = parent && !isPacked ? parent.lanes : this;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  child(isPacked: boolean, isLoop: boolean): Scope {
    return new Scope(this.graph, this.analysis, this, isPacked, isLoop);
  }

  /** The place of a leaf that this scope defines. */
  define(leaf: Id, isView = false): Operand {
    if (!this.analysis.varies(leaf)) return leaf;
    const register = new Register(this.lanes, isView);
    this.registers.set(leaf, register);
    return register;
  }

  /** Has a value computed, and says where it will be. */
  operand(id: Id): Operand {
    this.compute(id);
    return this.analysis.varies(id) ? this.registerOf(id) : id;
  }

  /** The same, in a register even if it is a scalar. */
  block(id: Id): Register {
    const from = this.operand(id);
    if (from instanceof Register) return from;
    const to = new Register(this.lanes);
    this.stretch.tasks.push({ kind: 'transfer', from, to });
    return to;
  }

  /** Has a value written to a register of its own, with the arithmetic that is gathering. */
  assign(id: Id): Register {
    this.compute(id);
    const register = new Register(this.lanes);
    this.feed(id);
    this.segment.outputs.push([id, register]);
    return register;
  }

  /** Makes sure that a node is computed before the next flush ends: here, or outside the loops that it does not vary in. */
  compute(root: Id): void {
    const { nodes } = this.graph;
    const missing = new Set<Id>();
    const visit = (id: Id): void => {
      if (nodes[id].args.length > 0 && !this.has(id)) missing.add(id);
    };
    visit(root);
    for (const id of missing) nodes[id].args.forEach(visit);
    for (const id of [...missing].sort((a, b) => a - b)) this.homeOf(id).add(id);
  }

  addScalar(task: Stretch['scalars'][number]): void {
    this.stretch.scalars.push(task);
  }

  /** Adds a task that can run now, after any arithmetic that it reads. */
  addTask(task: LaneTask, reads: readonly Operand[]): void {
    if (reads.some((read) => read instanceof Register && this.unwritten.has(read))) this.flush();
    this.stretch.tasks.push(task);
  }

  flush(): void {
    const { segment, stretch } = this;
    if (segment.nodes.length > 0 || segment.outputs.length > 0) stretch.tasks.push(segment);
    for (const task of this.waiting) stretch.tasks.push(task);
    this.segment = newSegment();
    this.waiting = [];
    this.unwritten.clear();
  }

  /** Ends the straight code, and adds a part after it. */
  close(part?: Part): void {
    this.flush();
    if (this.stretch.scalars.length + this.stretch.tasks.length > 0) this.parts.push(this.stretch);
    this.stretch = { kind: 'stretch', scalars: [], tasks: [] };
    if (part) this.parts.push(part);
  }

  private has(id: Id): boolean {
    return this.scalars.has(id) || this.segments.has(id) || (this.parent?.has(id) ?? false);
  }

  private homeOf(id: Id): Scope {
    return this.isLoop && this.analysis.depths[id] < this.depth ? (this.parent as Scope).homeOf(id) : this;
  }

  private add(id: Id): void {
    if (!this.analysis.varies(id)) {
      this.scalars.add(id);
      this.addScalar({ kind: 'node', id });
      return;
    }
    let blocks = 0;
    if (this.segment.inputs.size > MOST_INPUTS)
      for (const input of this.segment.inputs.values()) blocks += Number(input instanceof Register);
    if (blocks > MOST_INPUTS || this.segment.inputs.size > 20 * MOST_INPUTS) this.flush();
    for (const arg of this.graph.nodes[id].args) this.feed(arg);
    this.segment.nodes.push(id);
    this.segments.set(id, this.segment);
  }

  /** Lets the gathering segment read a node. */
  private feed(id: Id): void {
    if (this.segments.get(id) === this.segment || this.graph.known(id) !== undefined) return;
    this.segment.inputs.set(id, this.analysis.varies(id) ? this.registerOf(id) : id);
  }

  private registerOf(id: Id): Register {
    let register = this.registers.get(id);
    if (register) return register;
    const segment = this.segments.get(id);
    if (segment) {
      register = new Register(this.lanes);
      segment.outputs.push([id, register]);
      if (segment === this.segment) this.unwritten.add(register);
    } else {
      const from = (this.parent as Scope).registerOf(id);
      register = this.isPacked ? new Register(this) : from;
      if (this.isPacked) this.imports.push({ kind: 'transfer', from, to: register });
    }
    this.registers.set(id, register);
    return register;
  }
}
