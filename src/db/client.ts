import postgres from 'postgres';

export type ClientOptions = postgres.Options<Record<string, postgres.PostgresType>>;

/** A URL, and driver options that override it. */
export interface Address {
  url: string;
  options?: ClientOptions;
}

const DATE = 1082;
const BIGINT = 20;

export function connect({ url, options }: Address, overrides: ClientOptions = {}): postgres.Sql {
  return postgres(url, {
    max: 1,
    connect_timeout: 3,
    // The default grows to 20 s, which would keep the store down long after PostgreSQL is back.
    backoff: () => 0.1,
    // The look-up takes a second connection, which a full pooler would never give a transaction.
    fetch_types: false,
    onnotice: () => undefined,
    types: {
      // A calendar date has no zone, so it never becomes a Date.
      date: { to: DATE, from: [DATE], parse: String, serialize: String },
      bigint: { to: BIGINT, from: [BIGINT], parse: Number, serialize: String },
    },
    ...options,
    ...overrides,
    connection: {
      application_name: 'video-store',
      DateStyle: 'ISO',
      TimeZone: 'UTC',
      ...overrides.connection,
    },
  });
}
