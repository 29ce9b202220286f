import { afterEach } from '@jest/globals';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { eventually } from './processes.js';

const clients = [];
afterEach(() => clients.splice(0).forEach((client) => client.terminate()));

/** A graphql-ws client. `ended` is set to the close event or the error that ended its socket. */
export function socketTo(url, { connectionParams = undefined, headers = {} } = {}) {
  const socket = {
    /** Starts a subscription, and returns once the server has dealt with it. */
    async watch(selection) {
      const feed = { events: [], take: () => eventually(() => feed.events.shift()) };
      client.subscribe(
        { query: `subscription { event: ${selection} }` },
        {
          next: ({ data, errors }) =>
            errors ? (feed.errors = errors) : feed.events.push(data.event),
          error: (errors) => (feed.errors = errors),
          complete: () => undefined,
        },
      );
      // Two round trips to the database, where starting a subscription takes at most one.
      for (let i = 0; i < 2; i++)
        await client
          .iterate({ query: '{ videos { totalCount } }' })
          .next()
          .catch(() => undefined);
      return feed;
    },
  };
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(address, protocol) {
        super(address, protocol, { headers });
        socket.raw = this;
      }
    },
    connectionParams,
    retryAttempts: 0,
    lazyCloseTimeout: 1000,
    on: { closed: (event) => (socket.ended ??= event), error: (event) => (socket.ended ??= event) },
  });
  clients.push(client);
  return socket;
}
