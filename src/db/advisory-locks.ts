/** Advisory lock keys share one space per database, so they are all listed here. */
export const ADVISORY_LOCKS = {
  migrating: 7_656_001,
  usingEmbeddedServer: 7_656_002,
  servingEmbeddedServer: 7_656_003,
} as const;
