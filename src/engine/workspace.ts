import { allocate, BLOCK, type Block, release } from './memory.js';

/** The blocks of one operation. Each operation has its own, so a user's function may call the engine. */
export class Workspace {
  private readonly blocks: Block[] = [];
  private readonly lengths: number[] = [];
  private resets: (() => void)[] | undefined = undefined;

  /** How many values each step will go on to compute, here and in later workspaces; 0 if that is not known. */
  valuesAhead = 0;

  block(length: number = BLOCK): Block {
    const block = allocate(length);
    this.blocks.push(block);
    this.lengths.push(length);
    return block;
  }

  /** One block for each of `dimension` coordinates. */
  columns(dimension: number): Block[] {
    const columns: Block[] = [];
    while (columns.length < dimension) columns.push(this.block());
    return columns;
  }

  /** A step that carries values over from call to call says here how to forget them. */
  onRestart(reset: () => void): void {
    this.resets ??= [];
    this.resets.push(reset);
  }

  /** Makes every step behave as if it had just been opened. */
  restart(): void {
    if (this.resets) for (const reset of this.resets) reset();
  }

  close(): void {
    while (this.blocks.length > 0) release(this.blocks.pop() as Block, this.lengths.pop() as number);
  }
}

/** Runs `work` with a workspace that is released afterwards, also if `work` throws. */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const workspace = new Workspace();
  try {
    return work(workspace);
  } finally {
    workspace.close();
  }
}
