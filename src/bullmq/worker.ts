import { availableParallelism } from 'node:os';
import { checkNumber, invalid } from '../validation/arguments.js';
import { Consumer } from './consumer.js';
import { succeedsWithin } from './link.js';
import { DURATION, readOptions, type WorkerOptions, wholeNumber } from './options.js';

/** Threads that take tasks from a cluster's queue. */
export interface ClusterWorker {
  /** Gives the running tasks two seconds to finish, hands any others back to the queue, and disconnects. */
  close(): Promise<void>;
}

/** A worker, and a promise that it has reached Redis. */
export type StartingWorker = ClusterWorker & Pick<Promise<ClusterWorker>, 'then' | 'catch'>;

const CALLER = 'startWorker';
const THREADS = wholeNumber(1, 1024);

function readWorkerOptions(options: WorkerOptions): Required<WorkerOptions> {
  const shared = readOptions(CALLER, options, ['threads', 'taskTimeout', 'lockDuration', 'onError']);
  const {
    threads = availableParallelism(),
    taskTimeout = 300_000,
    lockDuration = 4000,
    onError = (error: Error) => process.emitWarning(error.message),
  } = options;
  if (typeof onError !== 'function') throw invalid(TypeError, CALLER, 'onError', 'a function', onError);
  return {
    ...shared,
    threads: checkNumber(CALLER, 'threads', threads, THREADS),
    taskTimeout: checkNumber(CALLER, 'taskTimeout', taskTimeout, DURATION),
    lockDuration: checkNumber(CALLER, 'lockDuration', lockDuration, DURATION),
    onError,
  };
}

/**
 * Serves a queue until `close`. If Redis is not reached within `startTimeout`, or refuses it for that long, a worker
 * that is awaited closes and rejects; one that is not tells `onError`, and keeps trying.
 */
export function startWorker(options: WorkerOptions): StartingWorker {
  const settings = readWorkerOptions(options);
  const consumer = new Consumer(settings);
  let isAwaited = false;
  let stopWaiting: (value?: unknown) => void;
  const closed = new Promise((resolve) => {
    stopWaiting = resolve;
  });
  const worker: ClusterWorker = {
    close: () => {
      stopWaiting();
      return consumer.close();
    },
  };
  const started = succeedsWithin(settings.startTimeout, Promise.race([consumer.ready, closed])).then(
    async (isUp) => {
      if (!isUp && isAwaited) {
        const error = consumer.explain(settings.startTimeout);
        await worker.close();
        throw error;
      }
      consumer.startReporting(isUp);
      return worker;
    },
  );
  const awaited = (): Promise<ClusterWorker> => {
    isAwaited = true;
    return started;
  };
  return {
    ...worker,
    // biome-ignore lint/suspicious/noThenProperty: a real promise cannot tell whether it is awaited.
    then: (onStarted, onFailed) => awaited().then(onStarted, onFailed),
    catch: (onFailed) => awaited().catch(onFailed),
  };
}
