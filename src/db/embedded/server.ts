import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type postgres from 'postgres';
import lockfile from 'proper-lockfile';
import { OperatorError, messageOf } from '../../errors.js';
import { ADVISORY_LOCKS } from '../advisory-locks.js';
import { connect, type Address } from '../client.js';
import { SUPERUSER, ensureCluster } from './cluster.js';
import { ensureRunning, stop } from './postmaster.js';

const folderIn = (dataDir: string): string => path.join(dataDir, 'postgres');

const { usingEmbeddedServer, servingEmbeddedServer } = ADVISORY_LOCKS;
const RETRY_MS = 200;

/**
 * One process's share in the PostgreSQL of a data folder. The first to join starts it and the
 * last to leave stops it. Shares are advisory locks, so a killed process leaves none behind.
 */
export class EmbeddedServer {
  /** The driver reads this array at each connect, so pools follow a restart to a new port. */
  private readonly ports = [0];
  private readonly folder: string;
  private password = '';
  private share: postgres.Sql | undefined;
  private rejoining: Promise<void> | undefined;
  private leaving = false;

  private constructor(
    private readonly dataDir: string,
    private readonly serving: boolean,
  ) {
    this.folder = folderIn(dataDir);
  }

  static existsIn(dataDir: string): boolean {
    return existsSync(folderIn(dataDir));
  }

  /** Only one process at a time may be `serving`. That one restarts PostgreSQL if it dies. */
  static async join(dataDir: string, { serving }: { serving: boolean }): Promise<EmbeddedServer> {
    const server = new EmbeddedServer(dataDir, serving);
    try {
      mkdirSync(dataDir, { recursive: true, mode: 0o700 });
      accessSync(dataDir, constants.W_OK);
      await server.takeShare();
    } catch (error) {
      if (error instanceof OperatorError) throw error;
      throw new OperatorError(
        `The data folder ${dataDir} cannot be used (${messageOf(error)}). Put that right, or set DATA_DIR to another folder.`,
      );
    }
    return server;
  }

  get address(): Address {
    return {
      url: `postgres://${SUPERUSER}:${this.password}@127.0.0.1:${this.ports[0]}/postgres?sslmode=disable`,
      options: { port: this.ports },
    };
  }

  async leave(): Promise<void> {
    this.leaving = true;
    await this.rejoining;
    await this.exclusively(async () => {
      const share = this.share;
      if (!share) return;
      // A lost connection means that PostgreSQL is dead or restarting, with no shares left.
      const last = await tryLock(share, usingEmbeddedServer).catch(() => true);
      await share.end({ timeout: 0 });
      if (last) await stop(this.folder);
    });
  }

  private takeShare(): Promise<void> {
    return this.exclusively(async () => {
      this.password = await ensureCluster(this.folder);
      this.ports[0] = await ensureRunning(this.folder);
      const share: postgres.Sql = connect(this.address, {
        max_lifetime: null,
        onclose: () => {
          if (this.share === share && this.serving) this.rejoining = this.rejoin(share);
        },
      });
      try {
        await share`select pg_advisory_lock_shared(${usingEmbeddedServer})`;
        if (this.serving && !(await tryLock(share, servingEmbeddedServer))) {
          throw new OperatorError(
            `The data folder ${this.dataDir} is already being served. Stop that server, or set DATA_DIR to another folder.`,
          );
        }
      } catch (error) {
        await share.end({ timeout: 0 });
        throw error;
      }
      this.share = share;
    });
  }

  private async rejoin(lost: postgres.Sql): Promise<void> {
    await lost.end({ timeout: 0 });
    while (!this.leaving && this.share === lost)
      await this.takeShare().catch(() => sleep(RETRY_MS));
  }

  /** Keeps two processes from creating, starting or stopping the server at once. */
  private async exclusively(work: () => Promise<void>): Promise<void> {
    const unlock = await lockfile.lock(this.folder, {
      realpath: false,
      stale: 3000,
      retries: { retries: 3000, factor: 1, minTimeout: 100 },
      // PostgreSQL's own lock file still rules out two servers, so carry on.
      onCompromised: () => undefined,
    });
    await work().finally(() => unlock().catch(() => undefined));
  }
}

async function tryLock(client: postgres.Sql, key: number): Promise<boolean> {
  const [row] = await client`select pg_try_advisory_lock(${key}) as locked`;
  return row?.locked === true;
}
