import type { IncomingMessage } from 'node:http';
import { OWNER, type Caller, type Keyring } from '../../modules/access/service/keyring.js';
import { PERMISSIONS, may, type Action } from '../../api/permissions.js';
import { RateLimit } from '../../modules/access/service/rate.js';
import type { Settings } from '../../settings.js';
import { Failure, RETRY_SOON } from './failure.js';
import { Origins, refuseForeignHost } from './origins.js';

export const bearerOf = (authorization: unknown): string | undefined =>
  typeof authorization === 'string' ? /^bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;

/** Identifies callers and applies the rate and load limits, for HTTP and sockets. */
export class Gate {
  readonly origins;
  private readonly requests;
  private readonly failedKeys;
  private working = 0;

  constructor(
    readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {
    this.origins = new Origins(settings.corsOrigins);
    this.requests = new RateLimit<number>(settings.rateLimit);
    this.failedKeys = new RateLimit<string>(settings.failedKeyLimit);
  }

  async identify({ headers, socket }: IncomingMessage, key: string | undefined): Promise<Caller> {
    const { keyring } = this;
    if (keyring.isStale) await keyring.refresh();
    if (keyring.isOpen) {
      refuseForeignHost(headers);
      this.origins.refuseForeignPage(headers);
    }
    const caller = keyring.find(key);
    if (caller) return caller;
    if (key === undefined)
      throw unauthenticated('This store needs a key. Send Authorization: Bearer <key>.');

    if (!this.failedKeys.allows(socket.remoteAddress ?? '')) {
      throw tooMany(`bad keys from this address: FAILED_KEY_LIMIT is ${this.failedKeys.perSecond}`);
    }
    // It may have been made a moment ago.
    await keyring.refresh();
    const justCreated = keyring.find(key);
    if (justCreated) return justCreated;
    throw unauthenticated('The key is unknown or revoked.');
  }

  countRequest(caller: Caller): void {
    if (caller === OWNER || this.requests.allows(caller.id)) return;
    throw tooMany(`requests with this key: RATE_LIMIT is ${this.requests.perSecond}`);
  }

  /** Refuses work past MAX_IN_FLIGHT, because a queue would delay every caller. */
  async unlessBusy<T>(work: () => T | Promise<T>): Promise<T> {
    const { maxInFlight } = this.settings;
    if (this.working >= maxInFlight) throw overloaded(`MAX_IN_FLIGHT is ${maxInFlight} requests`);
    this.working++;
    try {
      return await work();
    } finally {
      this.working--;
    }
  }
}

export function demand({ role }: Caller, action: Action, what: string): void {
  if (may(role, action)) return;
  throw new Failure(
    403,
    'FORBIDDEN',
    `${what} needs the role ${PERMISSIONS[action]}, and this key has ${role}.`,
  );
}

export const overloaded = (limit: string): Failure =>
  new Failure(503, 'OVERLOADED', `The server is busy: ${limit}. Try again shortly.`, RETRY_SOON);

const unauthenticated = (message: string): Failure =>
  new Failure(401, 'UNAUTHENTICATED', message, { 'www-authenticate': 'Bearer' });

const tooMany = (what: string): Failure =>
  new Failure(429, 'RATE_LIMITED', `Too many ${what} a second.`, RETRY_SOON);
