import type { Redis, RedisOptions } from 'ioredis';
import type { Connection } from './options.js';
import { ioredis } from './peers.js';

const LONGEST_RETRY_MILLISECONDS = 500;
const WATCH_MILLISECONDS = 500;
/** A connection that has been quiet for this long is pinged. */
const PING_MILLISECONDS = 1000;
/** After this long it is replaced. The limit doubles until a ping is answered, so a slow transfer gets through. */
const SILENCE_MILLISECONDS = 3000;
const LONGEST_SILENCE_MILLISECONDS = 60_000;
/** Commands wait for a reconnection, as BullMQ asks. The callers keep the time, and report an outage. */
const PATIENT = {
  maxRetriesPerRequest: null,
  enableOfflineQueue: true,
  autoResubscribe: true,
  autoResendUnfulfilledCommands: true,
  lazyConnect: false,
  retryStrategy: (attempt: number) => Math.min(50 * attempt, LONGEST_RETRY_MILLISECONDS),
  disconnectTimeout: 100,
} satisfies RedisOptions;

/** After a failover the same name may lead to the new master, but only for a new connection. */
const reconnectOnError = ({ message }: Error): boolean => message.includes('READONLY');

type RedisError = Error & { readonly code?: string; readonly command?: { readonly name: string } };

function connect(connection: Connection): Redis {
  if (typeof connection !== 'string')
    return new ioredis.Redis({ reconnectOnError, ...connection, ...PATIENT });
  // The query's options would win over ours.
  const url = new URL(connection);
  for (const option of Object.keys(PATIENT)) url.searchParams.delete(option);
  return new ioredis.Redis(url.href, { reconnectOnError, ...PATIENT });
}

/** Whether Redis answered with an error, as opposed to not answering. */
export const isRefusal = (error: Error): boolean => error.name === 'ReplyError';

/** For a command whose failure needs no action, as it is tried again or its cause is reported elsewhere. */
export const ignore = (): void => {};

/** A connection to Redis that keeps coming back, also from silence, and remembers why it last failed. */
export class Link {
  readonly client: Redis;
  private failure: string | undefined;
  private readonly timer: ReturnType<typeof setInterval>;
  private readonly copies: Redis[] = [];
  private isClosed = false;
  private bytesRead = 0;
  /** Counted in ticks of the timer, so a blocked event loop is no silence. */
  private quiet = 0;
  private longestQuiet = SILENCE_MILLISECONDS;

  constructor(connection: Connection) {
    this.client = connect(connection);
    this.timer = setInterval(() => this.watch(), WATCH_MILLISECONDS).unref();
    const duplicate = this.client.duplicate.bind(this.client);
    this.client.duplicate = ((options) => this.adopt(duplicate(options) as Redis)) as Redis['duplicate'];
    this.client.on('error', (error) => this.fail(error));
    this.client.on('ready', () => {
      this.failure = undefined;
    });
  }

  close(): void {
    clearInterval(this.timer);
    this.isClosed = true;
    for (const client of [this.client, ...this.copies]) client.disconnect();
  }

  get isReady(): boolean {
    return this.client.status === 'ready';
  }

  /** Drops the connection for a new one, on which the unanswered commands are sent again. */
  replace(): void {
    if (this.isOpen) this.client.disconnect(true);
  }

  /** Only the message is used: the errors of ioredis carry their command's arguments, a password among them. */
  wordsOf(error: RedisError): string {
    const { password } = this.client.options;
    const text = (error.message || String(error.code)).replace(/ script: \w+, on @user_script.*/, '');
    return password ? text.replaceAll(password, '***') : text;
  }

  get address(): string {
    const { path, host, port, sentinels, name } = this.client.options;
    return path ?? (sentinels ? `the master ${name}` : `${host}:${port}`);
  }

  /** Why Redis is of no use: the connection's own failure, or else `refusal`, or else silence. */
  explain(caller: string, refusal: string | undefined, milliseconds?: number): Error {
    const time = milliseconds === undefined ? '' : ` for ${milliseconds} ms`;
    const what =
      this.failure === undefined && refusal !== undefined
        ? `Redis at ${this.address} refused commands${time} (${refusal})`
        : `could not reach Redis at ${this.address}${time} (${this.failure ?? 'no answer'})`;
    return new Error(`${caller}: ${what}.`);
  }

  private get isOpen(): boolean {
    return this.isReady || this.client.status === 'connect';
  }

  /**
   * A BullMQ worker blocks on a copy of its connection. If it is closed while it waits for that copy to come back, it
   * opens the copy again, and the process never ends. So the copies end with this link, for good.
   */
  private adopt(copy: Redis): Redis {
    const open = copy.connect.bind(copy);
    copy.connect = () => (this.isClosed ? Promise.reject(new Error('Connection is closed.')) : open());
    this.copies.push(copy);
    return copy.on('error', ignore);
  }

  private fail(error: RedisError): void {
    this.failure = this.wordsOf(error);
    // ioredis would go on in database 0. An error thrown into its handshake ends that as a wrong password does.
    if (error.command?.name === 'select' && this.client.status === 'connect')
      throw Object.assign(new Error(error.message), { name: error.name });
  }

  private watch(): void {
    const bytesRead = this.isOpen ? this.client.stream.bytesRead : -1;
    this.quiet = this.isOpen && bytesRead === this.bytesRead ? this.quiet + WATCH_MILLISECONDS : 0;
    this.bytesRead = bytesRead;
    if (this.quiet >= this.longestQuiet) {
      this.quiet = 0;
      this.longestQuiet = Math.min(2 * this.longestQuiet, LONGEST_SILENCE_MILLISECONDS);
      this.replace();
    } else if (this.quiet === PING_MILLISECONDS && this.isReady) {
      this.client.ping().then(() => {
        this.longestQuiet = SILENCE_MILLISECONDS;
      }, ignore);
    }
  }
}

/** Whether `work` succeeded in time. It never rejects, and leaves no timer. */
export function succeedsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    work
      .then(
        () => resolve(true),
        () => resolve(false),
      )
      .finally(() => clearTimeout(timer));
  });
}
