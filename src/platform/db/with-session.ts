import { connect, type Address } from './client.js';
import { sessionOn } from './pooler.js';
import type { Session } from './session.js';

/** Runs `work` on a connection of its own, with no statement timeout. */
export async function withSession<T>(
  address: Address,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const client = connect(address);
  try {
    return await work(sessionOn(client, address));
  } finally {
    await client.end({ timeout: 1 });
  }
}
