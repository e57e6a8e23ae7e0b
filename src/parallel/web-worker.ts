// A Web Worker's script. The build makes it one string, without the kernels: they come compiled, in the first message.
import { useParts } from '../engine/module.js';
import type { SampleResult } from './sample-task.js';
import work from './work.js';

self.onmessage = async ({ data }) => {
  if (data.core instanceof WebAssembly.Module) return useParts(data);
  const result = await work(data);
  const { values } = result as SampleResult;
  self.postMessage(result, { transfer: values ? [values.buffer] : [] });
};

// A worker that closes itself tells nobody, and its task would be awaited for ever. An error reaches the pool.
self.close = () => reportError(new Error('The worker closed itself.'));
self.onmessageerror = () => reportError(new Error('The worker could not read its task.'));
