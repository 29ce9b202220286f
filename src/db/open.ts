import { OperatorError, messageOf } from '../errors.js';
import { connect, type Address, type ClientOptions } from './client.js';
import { EmbeddedServer } from './embedded/server.js';
import { StatementFailed } from './errors.js';
import { migrate } from './migrate.js';
import { POOLER_OPTIONS } from './pooler.js';
import { Session } from './session.js';

export interface DatabaseSettings {
  databaseUrl?: string | undefined;
  databasePooler?: 'transaction' | undefined;
  dataDir: string;
}

export interface OpenDatabase {
  address: Address;
  /** Where the data is, fit to print: it holds no password. */
  location: string;
  close(): Promise<void>;
}

const OLDEST_VERSION = 15;

/** Reaches the store's database, starting the embedded server if need be, and migrates it. */
export async function openDatabase(
  { databaseUrl, databasePooler, dataDir }: DatabaseSettings,
  purpose: 'serve' | 'command',
): Promise<OpenDatabase> {
  const database = databaseUrl
    ? external(databaseUrl, databasePooler !== undefined)
    : await embedded(dataDir, purpose);
  try {
    await withSession(database.address, async (session) => {
      await checkServer(session, database.location);
      await migrate(session);
    });
    return database;
  } catch (error) {
    await database.close();
    if (!(error instanceof StatementFailed)) throw error;
    throw new OperatorError(
      `Could not set up the tables in ${database.location} (${error.explanation}). Use an empty database that this user owns.`,
    );
  }
}

/** Runs `work` on a connection of its own, with no statement timeout. */
export async function withSession<T>(
  address: Address,
  work: (session: Session) => Promise<T>,
  options?: ClientOptions,
): Promise<T> {
  const client = connect(address, options);
  try {
    return await work(new Session(client));
  } finally {
    await client.end({ timeout: 1 });
  }
}

function external(url: string, pooled: boolean): OpenDatabase {
  const { host, pathname } = new URL(url);
  const address = { url, options: pooled ? POOLER_OPTIONS : {} };
  return { address, location: `${host}${pathname}`, close: () => Promise.resolve() };
}

async function embedded(dataDir: string, purpose: 'serve' | 'command'): Promise<OpenDatabase> {
  const server = await EmbeddedServer.join(dataDir, { serving: purpose === 'serve' });
  return { address: server.address, location: dataDir, close: () => server.leave() };
}

async function checkServer({ client }: Session, location: string): Promise<void> {
  const [server] = await client<{ major: number; encoding: string }[]>`
    select current_setting('server_version_num')::int / 10000 as major,
      current_setting('server_encoding') as encoding`.catch((error: unknown) => {
    throw new OperatorError(
      `Could not connect to PostgreSQL at ${location} (${messageOf(error)}). Correct DATABASE_URL, or unset it to use the embedded database.`,
    );
  });
  if (!server || server.major < OLDEST_VERSION || server.encoding !== 'UTF8') {
    throw new OperatorError(
      `${location} is PostgreSQL ${server?.major} with encoding ${server?.encoding}. Point DATABASE_URL at a UTF8 database on version ${OLDEST_VERSION} or later.`,
    );
  }
}
