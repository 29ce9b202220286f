import { CloseCode, MessageType, parseMessage, type Message } from 'graphql-ws';
import type { WebSocket } from 'ws';

type Handle = (text: string) => Promise<void>;

interface Operation {
  /** The message that starts it. Undefined once the client has completed it. */
  text: string | undefined;
  ended: Promise<unknown>;
}

/**
 * A client may use an id again straight after completing it. graphql-ws then confuses the two
 * operations, and can leave one running after the socket has closed. So a `subscribe` is held back
 * until the earlier operation with its id has ended.
 */
export function oneOperationPerId(
  socket: WebSocket,
  handle: Handle,
  close: (code: number, reason: string) => void,
): Handle {
  const operations = new Map<string, Operation>();

  async function subscribe(id: string, operation: Operation, earlier?: Operation): Promise<void> {
    try {
      if (earlier) await earlier.ended;
      if (operation.text !== undefined && socket.readyState === socket.OPEN)
        await handle(operation.text);
    } finally {
      if (operations.get(id) === operation) operations.delete(id);
    }
  }

  return async (text) => {
    const message = parseIfValid(text);
    if (message?.type === MessageType.Complete) {
      const operation = operations.get(message.id);
      if (operation) operation.text = undefined;
    }
    if (message?.type !== MessageType.Subscribe) return handle(text);

    const { id } = message;
    const earlier = operations.get(id);
    if (earlier?.text !== undefined)
      return close(CloseCode.SubscriberAlreadyExists, `Subscriber for ${id} already exists`);
    const operation: Operation = { text, ended: Promise.resolve() };
    operations.set(id, operation);
    const running = subscribe(id, operation, earlier);
    operation.ended = running.catch(() => undefined);
    return running;
  };
}

/** graphql-ws closes the socket on an invalid message. */
function parseIfValid(text: string): Message | undefined {
  try {
    return parseMessage(text);
  } catch {
    return undefined;
  }
}
