export type { Checkpoint } from '../parallel/checkpoint.js';
export type {
  Estimators,
  JobOptions,
  Portable,
  PortableControl,
  PortablePaths,
  Progress,
  RunOptions,
} from '../parallel/estimators.js';
export type { KeyData } from '../parallel/task.js';
export type { ModuleFunction } from '../parallel/wire.js';
export { type Cluster, createCluster } from './cluster.js';
export type { ClusterOptions, Connection, WorkerOptions } from './options.js';
export { type ClusterWorker, type StartingWorker, startWorker } from './worker.js';
