// What a thread does, on any platform.
import { type ChainTask, runChainTask } from './chain-task.js';
import { runSampleTask, type SampleTask } from './sample-task.js';
import type { Call, JobReference } from './shipping.js';
import { runTask, type Task } from './task.js';

export type Order = (
  | { readonly estimate: Task<Call | JobReference> }
  | { readonly sample: SampleTask }
  | { readonly chain: ChainTask }
) & {
  /** The job as JSON, for a thread that lacks it. */
  readonly text?: string;
};

/** Never rejects: an error in the job is part of the result. */
export default function work(order: Order): Promise<object> {
  const { text } = order;
  if ('chain' in order) return runChainTask(order.chain, text);
  return 'sample' in order
    ? runSampleTask(order.sample, text)
    : runTask(order.estimate, { allowsModules: true, text });
}
