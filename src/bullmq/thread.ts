// The program of a worker's thread: it takes tasks as JSON text, and gives their results.
import { parentPort } from 'node:worker_threads';
import { runTask } from '../parallel/task.js';

parentPort?.on('message', async ({ task, text }: { task: string; text?: string }) => {
  parentPort?.postMessage(await runTask(JSON.parse(task), { allowsModules: false, text }));
});
