import { type Constraint, checkNumber, checkOptions, invalid, isRecord } from '../validation/arguments.js';

/** A redis:// or rediss:// URL, or the options of ioredis. */
export type Connection =
  | string
  | {
      /** The name or address of the Redis server. */
      readonly host?: string;
      /** Its TCP port. */
      readonly port?: number;
      /** A Unix socket, in place of `host` and `port`. */
      readonly path?: string;
      /** The user to log in as. */
      readonly username?: string;
      /** The password, which no message shows. */
      readonly password?: string;
      /** The number of the database. */
      readonly db?: number;
      readonly [option: string]: unknown;
    };

/** The options of `createCluster`. */
export interface ClusterOptions {
  /** Where Redis is. */
  readonly connection: Connection;
  /** Default 'variates'. */
  readonly queue?: string;
  /** Milliseconds to wait at the start for Redis, and for a worker that takes tasks. Default 5,000. */
  readonly startTimeout?: number;
  /** The same, once under way. Default 60,000. */
  readonly outageTimeout?: number;
}

/** The options of `startWorker`. */
export interface WorkerOptions extends ClusterOptions {
  /** Default: one for each core. */
  readonly threads?: number;
  /** Milliseconds that one task may compute. Default 300,000. */
  readonly taskTimeout?: number;
  /** Milliseconds of silence after which this worker's tasks go to another. Default 4,000. */
  readonly lockDuration?: number;
  /** Told of an outage, of what Redis refuses, and of a failed start that nothing awaits. Default: a process warning. */
  readonly onError?: (error: Error) => void;
}

export function wholeNumber(least: number, most: number): Constraint {
  return {
    allowed: `a whole number from ${least} to ${most}`,
    holds: (x) => Number.isInteger(x) && x >= least && x <= most,
  };
}

/** In milliseconds, up to the longest that a timer takes. */
export const DURATION = wholeNumber(100, 2 ** 31 - 1);

const KEYS = ['connection', 'queue', 'startTimeout', 'outageTimeout'];
const EXAMPLE = "{ connection: 'redis://host:6379' }";

function isConnection(value: unknown): boolean {
  if (typeof value === 'string') return /^rediss?:\/\/[^/]/.test(value) && URL.canParse(value);
  if (!isRecord(value) || typeof value.duplicate === 'function') return false;
  return ['host', 'port', 'path', 'sentinels'].some((key) => value[key] !== undefined);
}

/** Refuses what ioredis would take in silence. It reads options from a URL's query too. */
function checkSettings(caller: string, connection: Connection): void {
  const url = typeof connection === 'string' ? new URL(connection) : undefined;
  const settings = url ? Object.fromEntries(url.searchParams) : (connection as Record<string, unknown>);
  if (settings.keyPrefix) {
    throw new TypeError(`${caller}: BullMQ takes no connection.keyPrefix. Name another queue instead.`);
  }
  if (!/^\d*\/?$/.test(url?.pathname.slice(1) || String(settings.db ?? ''))) {
    throw new TypeError(
      `${caller}: the connection's database must be a whole number, as in redis://host:6379/2.`,
    );
  }
}

/** The options that coordinators and workers share. No message shows a connection, which may hold a password. */
export function readOptions(
  caller: string,
  options: ClusterOptions,
  moreKeys: readonly string[] = [],
): Required<ClusterOptions> {
  if (!isRecord(options)) throw new TypeError(`${caller}: the options must be an object like ${EXAMPLE}.`);
  checkOptions(caller, options, [...KEYS, ...moreKeys]);
  const {
    connection,
    queue = 'variates',
    startTimeout = 5000,
    outageTimeout = 60_000,
  } = options as ClusterOptions;
  if (!isConnection(connection)) {
    throw new TypeError(
      `${caller}: connection must be a redis:// or rediss:// URL, or options like { host, port }, as in ${EXAMPLE}.`,
    );
  }
  checkSettings(caller, connection);
  if (typeof queue !== 'string' || !/^[^:]+$/.test(queue)) {
    throw invalid(TypeError, caller, 'queue', 'a name with no colon', queue);
  }
  return {
    connection,
    queue,
    startTimeout: checkNumber(caller, 'startTimeout', startTimeout, DURATION),
    outageTimeout: checkNumber(caller, 'outageTimeout', outageTimeout, DURATION),
  };
}
