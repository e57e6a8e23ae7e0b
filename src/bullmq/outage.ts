// Why a job gets no results although Redis answers its coordinator.
import { show } from '../validation/messages.js';
import type { QueueState } from './protocol.js';

function withRefusal(problem: string, { workerRefusal }: QueueState, advice = ''): Error {
  const sequel = workerRefusal ? `Redis refused a worker (${workerRefusal}).` : advice;
  return new Error(`${problem} ${sequel}`.trimEnd());
}

export function explainLoss(caller: string, address: string, state: QueueState, times: number): Error {
  return withRefusal(`${caller}: Redis at ${address} lost a task ${times} times.`, state);
}

export function explainStalls(caller: string, state: QueueState, times: number): Error {
  return withRefusal(`${caller}: workers took a task ${times} times and did not finish it.`, state);
}

export function explainStandstill(
  caller: string,
  name: string,
  address: string,
  state: QueueState,
  milliseconds: number,
): Error {
  const queue = `the queue ${show(name)} at ${address}`;
  const time = `for ${milliseconds} ms`;
  if (state.isPaused)
    return new Error(`${caller}: ${queue} has been paused ${time}. Resume it with BullMQ's queue.resume().`);
  if (state.threads === 0) {
    const advice = 'Start one with startWorker({ connection, queue }).';
    return withRefusal(`${caller}: no worker has served ${queue} ${time}.`, state, advice);
  }
  const advice = "Look for a rate limit on the queue, and at the workers' onError.";
  return withRefusal(`${caller}: ${queue} has workers, but none has taken a task ${time}.`, state, advice);
}
