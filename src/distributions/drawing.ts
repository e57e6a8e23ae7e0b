// A family's draws over blocks of parameters, put together from its descriptor.
import * as kernel from '../engine/kernels.js';
import { type Block, setValueAt, valueAt } from '../engine/memory.js';
import type { Step } from '../engine/program.js';
import type { Stream } from '../engine/source.js';
import { Workspace } from '../engine/workspace.js';
import { compile } from '../formula/compile.js';
import { Graph } from '../formula/simplify.js';
import type { Form } from './form.js';

/** It calls nothing of a user's, so one serves every sampler of its form, and keeps its blocks for good. */
export class Drawing {
  /** A block for each parameter. One that does not vary is the block's first value. */
  readonly inputs: readonly Block[];
  readonly out: Block;
  private readonly workspace = new Workspace();
  private readonly words = this.workspace.block();
  private readonly verdicts = this.workspace.block();
  private readonly steps: Step[] = [];
  /** The parameters, and then the noises. */
  private readonly blocks: Block[];
  private readonly noiseNames: string[] = [];
  private readonly scalars: ReadonlySet<number>;
  private judge: Step | undefined = undefined;

  /** @param varying a bit for each parameter that has a value for each draw */
  constructor(
    private readonly form: Form,
    varying: number,
  ) {
    this.inputs = this.workspace.columns(form.names.length);
    this.blocks = [...this.inputs];
    this.scalars = new Set([...form.names.keys()].filter((i) => (varying & (1 << i)) === 0));
    for (const name of Object.keys(form.formulas.noises)) this.addNoise(name);
    this.out = this.addFormula(form.formulas.draw);
  }

  setScalars(values: readonly number[]): void {
    for (let i = 0; i < values.length; i++) setValueAt(this.inputs[i], 0, values[i]);
  }

  /** Writes `count` values to `out`, from a word each. */
  draw(stream: Stream, count: number): void {
    kernel.takeWords(stream, this.words, count);
    for (let i = 0; i < this.steps.length; i++) this.steps[i](count);
  }

  /** Whether the first `count` of the inputs are valid parameters. */
  areValid(count: number): boolean {
    const { parameters, formulas } = this.form;
    for (let i = 0; i < parameters.length; i++) {
      const { min, max, isWhole } = parameters[i].range;
      const find = isWhole ? kernel.findNotWhole : kernel.findOutside;
      if (find(this.inputs[i], this.scalars.has(i) ? 1 : count, min, max) >= 0) return false;
    }
    if (!formulas.requires?.length) return true;
    this.judge ??= this.bind(formulas.requires.map(({ test }) => `(${test})`).join(' && '), this.verdicts);
    this.judge(count);
    return kernel.findOutside(this.verdicts, count, 1, 1) < 0;
  }

  private bind(text: string, output: Block): Step {
    const tree = this.form.tree(text, this.noiseNames);
    const executable = compile(tree, this.blocks.length, [tree.result as number], this.scalars);
    return executable.bind(this.workspace, this.blocks, [output]);
  }

  /** @param mayBeScalar whether a value that does not vary need only be the block's first */
  private addFormula(text: string, mayBeScalar = false): Block {
    const place = [...this.form.names, ...this.noiseNames].indexOf(text);
    if (place >= 0 && (mayBeScalar || !this.scalars.has(place))) return this.blocks[place];
    const block = this.workspace.block();
    const step = this.bind(text, block);
    this.steps.push(mayBeScalar ? () => step(1) : step);
    return block;
  }

  private isScalar(text: string): boolean {
    const graph = new Graph();
    const tree = this.form.tree(text, this.noiseNames);
    const result = graph.include(tree.nodes)[tree.result as number];
    const alike: boolean[] = [];
    for (const { op, args, value } of graph.nodes)
      alike.push(op === 'variable' ? this.scalars.has(value) : args.every((arg) => alike[arg]));
    return alike[result];
  }

  private addNoise(name: string): void {
    const [noise, ...texts] = this.form.formulas.noises[name];
    const isAlike = noise.fillAlike !== undefined && texts.every((text) => this.isScalar(text));
    const args = texts.map((text) => this.addFormula(text, isAlike));
    const place = -this.noiseNames.length;
    const words = place === 0 ? this.words : this.workspace.block();
    if (place !== 0) this.steps.push((count) => kernel.keyedWords(words, this.words, count, place));
    const out = this.workspace.block();
    this.steps.push(
      isAlike
        ? (count) =>
            noise.fillAlike?.(
              out,
              words,
              count,
              args.map((block) => valueAt(block, 0)),
            )
        : (count) => noise.fill(out, words, count, args),
    );
    this.blocks.push(out);
    this.noiseNames.push(name);
  }
}

const drawings = /* @__PURE__ */ new Map<Form, Drawing[]>();

export function drawingOf(form: Form, varying: number): Drawing {
  if (!drawings.has(form)) drawings.set(form, []);
  const known = drawings.get(form) as Drawing[];
  known[varying] ??= new Drawing(form, varying);
  return known[varying];
}
