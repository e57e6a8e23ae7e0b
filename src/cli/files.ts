// The files that a command reads and writes. "-" is standard input or output.
import { accessSync, constants, createReadStream, createWriteStream, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { grouped, write } from './output.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const labelOf = (path: string): string => (path === '-' ? 'standard input' : path);

export async function readBytes(path: string, mostMegabytes: number): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of path === '-' ? process.stdin : createReadStream(path)) {
      size += piece.length;
      if (size > mostMegabytes * 1e6) throw new Error(`it is larger than ${grouped(mostMegabytes)} MB`);
      pieces.push(piece);
    }
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new RangeError(`cannot read ${labelOf(path)}: ${REASONS[code] ?? message}.`, { cause });
  }
  return Buffer.concat(pieces);
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return first && second ? first.dev === second.dev && first.ino === second.ino : resolve(a) === resolve(b);
}

/** Throws before any work if `path` cannot be written, or is one of the files that the command needs. */
export function checkWritable(flag: string, path: string, needed: readonly string[]): void {
  if (path === '-') return;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (path === '' || stats?.isDirectory()) throw new Error('It is a folder.');
    accessSync(stats ? path : `${dirname(path)}/.`, constants.W_OK);
  } catch (cause) {
    throw new RangeError(
      `${flag} must name a file that can be written, in a folder that exists; got "${path}".`,
      { cause },
    );
  }
  if (needed.some((other) => isSameFile(path, other)))
    throw new RangeError(`${flag} would overwrite ${path}, which this command reads. Choose another name.`);
}

export async function writePieces(path: string, pieces: Iterable<string>): Promise<void> {
  if (path !== '-') return pipeline(pieces, createWriteStream(path));
  for (const piece of pieces) await write(piece);
}
