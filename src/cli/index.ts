#!/usr/bin/env node
/// <reference types="node" />
import { createRequire } from 'node:module';
import { CommanderError } from 'commander';
import { say } from './output.js';
import { createProgram } from './program.js';
import { arrange } from './words.js';

const BAD_INPUT = 2;
const FAILURE = 1;

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, such as `head`, is no failure.
  if (error.code !== 'EPIPE') say(`variates: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : FAILURE);
});
process.stderr.on('error', () => {});

try {
  const { version } = createRequire(import.meta.url)('../package.json');
  await createProgram(version).parseAsync(arrange(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else {
    say(`variates: ${error instanceof Error ? error.message : error}`);
    process.exitCode = [TypeError, RangeError, SyntaxError].some((Kind) => error instanceof Kind)
      ? BAD_INPUT
      : FAILURE;
  }
}
