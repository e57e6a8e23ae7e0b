// Addresses in the engine's memory. Their types are opaque, so code outside src/engine can only pass them on: it
// cannot do arithmetic on one, or give a block, a stream and a count in each other's places.
declare const kind: unique symbol;

/** An array in the engine's memory. */
export interface Block {
  readonly [kind]: 'Block';
}

/** A generator's place in the engine's memory (assembly/generators/stream.ts). */
export interface Stream {
  readonly [kind]: 'Stream';
}

export const addressOf = (handle: Block | Stream): number => handle as unknown as number;
export const blockAt = (address: number): Block => address as unknown as Block;
export const streamAt = (address: number): Stream => address as unknown as Stream;
