// A Redis of one's own on a free loopback port, with no persistence, and processes that use it.
import { execFile, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';

export const REDIS = { name: 'Redis', commands: ['redis-server'], setting: 'VARIATES_REDIS_SERVER' };

const HOST = '127.0.0.1';

/** The address of a port that was just opened and closed. */
export async function freeAddress() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return { host: HOST, port };
}

export async function kill(child) {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

export function startRedis(program, { host, port }, ...more) {
  const flags = [
    '--bind',
    host,
    '--port',
    port,
    '--save',
    '',
    '--appendonly',
    'no',
    '--dir',
    tmpdir(),
    ...more,
  ];
  const server = spawn(program, flags.map(String), { stdio: ['ignore', 'pipe', 'inherit'] });
  return new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => {
      log += text;
      if (log.includes('Ready to accept connections')) resolve(server);
    });
    server.on('error', reject).on('exit', () => reject(new Error(`Redis did not start:\n${log}`)));
  });
}

/** Runs a script of this folder on the built package, and gives its process and its first message. */
export function launch(script, settings) {
  const child = fork(new URL(script, import.meta.url), [JSON.stringify(settings)], { execArgv: [] });
  return new Promise((resolve, reject) => {
    child.once('message', (message) => resolve({ child, message }));
    child.once('exit', () => reject(new Error(`${script} ended early.`)));
  });
}

/** Runs a program on the built package. It must end by itself, with status 0. */
export function runProgram(code, cwd) {
  return promisify(execFile)(process.execPath, ['--input-type=module', '-e', code], { cwd, timeout: 20_000 });
}
