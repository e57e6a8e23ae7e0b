import { Estimators } from '../parallel/estimators.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { type ClusterOptions, readOptions } from './options.js';
import { QueueExecutor } from './queue-executor.js';

/** The estimators, on the workers of a queue. */
export class Cluster extends Estimators {
  /** @internal */
  constructor(private readonly queue: QueueExecutor) {
    super(queue);
  }

  /** Rejects the jobs under way, takes their tasks off the queue and disconnects, within about a second. */
  close(): Promise<void> {
    return this.queue.close();
  }

  /** Its fields hold the connection, and so a password. @internal */
  [INSPECT](...how: Inspection): string | object {
    return inspected('Cluster ', {}, '', how);
  }
}

/** A coordinator for the workers that `startWorker` runs. It holds its connections until `close`. */
export function createCluster(options: ClusterOptions): Cluster {
  return new Cluster(new QueueExecutor(readOptions('createCluster', options)));
}
