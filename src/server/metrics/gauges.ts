import type { Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { Gauge, type Registry } from 'prom-client';
import { readBacklog, type Backlog } from '../../modules/notices/queries/deliveries.js';
import type { Connections } from '../../platform/db/connections.js';
import type { Session } from '../../platform/db/session.js';
import type { NightlyBackups } from '../../transfer/backup/nightly.js';

export function measurePools(registry: Registry, connections: Connections): void {
  new Gauge({
    name: 'database_connections',
    help: 'Open connections to the database',
    labelNames: ['pool', 'state'],
    registers: [registry],
    collect() {
      for (const [pool, { connections: open, idle }] of connections.stats()) {
        this.set({ pool, state: 'idle' }, idle);
        this.set({ pool, state: 'busy' }, open - idle);
      }
    },
  });
  new Gauge({
    name: 'database_pool_waiting',
    help: 'Statements and transactions that wait for a connection',
    labelNames: ['pool'],
    registers: [registry],
    collect() {
      for (const [pool, { waiting }] of connections.stats()) this.set({ pool }, waiting);
    },
  });
}

export function measureSockets(registry: Registry, server: Server): void {
  const open = new Gauge({
    name: 'websocket_connections',
    help: 'Open WebSockets',
    registers: [registry],
  });
  server.on('upgrade', (_request, stream: Duplex) => {
    open.inc();
    stream.once('close', () => open.dec());
  });
}

/** These are left out while the database is down, when the other metrics matter most. */
export function measureOutbox(registry: Registry, session: Session): void {
  let reading: Promise<Backlog[] | undefined> | undefined;
  const read = (): Promise<Backlog[] | undefined> =>
    (reading ??= session
      .all(readBacklog, {})
      .catch(() => undefined)
      .finally(() => (reading = undefined)));

  const gauge = (name: string, help: string, field: 'count' | 'oldestSeconds'): Gauge =>
    new Gauge({
      name,
      help,
      labelNames: ['channel'],
      registers: [registry],
      async collect() {
        const backlog = await read();
        this.reset();
        if (!backlog) return;
        for (const channel of ['email', 'webhook']) {
          const row = backlog.find(({ isEmail }) => isEmail === (channel === 'email'));
          this.set({ channel }, row?.[field] ?? 0);
        }
      },
    });
  gauge('outbox_depth', 'Deliveries that wait, in the whole store', 'count');
  gauge('outbox_oldest_age_seconds', 'Age of the oldest delivery that waits', 'oldestSeconds');
}

export function measureBackups(registry: Registry, backups: NightlyBackups): void {
  new Gauge({
    name: 'backup_last_success_timestamp_seconds',
    help: 'When the newest nightly backup was written; 0 if none can be found',
    registers: [registry],
    async collect() {
      const writtenAt = await backups.lastWrittenAt().catch(() => undefined);
      this.set((writtenAt?.getTime() ?? 0) / 1000);
    },
  });
}
