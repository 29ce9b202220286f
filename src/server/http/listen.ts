import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { OperatorError, codeOf, messageOf } from '../../platform/errors.js';

export interface Listener {
  url: string;
  /** Stops listening, and waits for the requests in flight. */
  close(): Promise<void>;
}

/** Emitted on the HTTP server when it starts to stop, so that WebSockets are closed. */
export const DRAINING = 'draining';

const DRAIN_LIMIT_MS = 30_000;
const IDLE_SWEEP_MS = 50;

export async function listen(
  app: FastifyInstance,
  host: string,
  wantedPort: number,
): Promise<Listener> {
  try {
    await app.listen({ host: host === 'localhost' ? '127.0.0.1' : host, port: wantedPort });
    const { port } = app.server.address() as AddressInfo;
    const ipv6 = host === 'localhost' ? await listenOnIpv6Loopback(app, port) : undefined;
    const url = `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
    return { url, close: () => drain(app, ipv6) };
  } catch (error) {
    await app.close();
    throw new OperatorError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${wantedPort} is already in use. Stop the program that has it, or set PORT to another.`
        : `Could not listen on ${host} port ${wantedPort} (${messageOf(error)}). Check HOST and PORT.`,
    );
  }
}

/** Clients may resolve `localhost` to IPv4 or IPv6, whatever this machine's hosts file says. */
async function listenOnIpv6Loopback(
  app: FastifyInstance,
  port: number,
): Promise<Server | undefined> {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
    app.server.emit('connection', socket),
  );
  try {
    await once(server.listen(port, '::1'), 'listening');
    return server;
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') throw error;
    return undefined;
  }
}

async function drain(app: FastifyInstance, ipv6: Server | undefined): Promise<void> {
  // A kept-alive connection becomes idle only when its request ends.
  const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MS);
  const limit = setTimeout(() => app.server.closeAllConnections(), DRAIN_LIMIT_MS);
  app.server.emit(DRAINING);
  // The app closes the database, so it goes last.
  await Promise.all(
    [app.server, ipv6].map(async (server) => server && once(server.close(), 'close')),
  );
  await app.close();
  clearInterval(sweep);
  clearTimeout(limit);
}
