const shared = {
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, useDefineForClassFields: false },
        },
      },
    ],
  },
  globalSetup: './tests/support/start-postgres.js',
  globalTeardown: './tests/support/stop-postgres.js',
};

/** These take minutes or need more than Node, so each has a command of its own. */
const SEPARATE = ['faults', 'instances', 'postman', 'browser', 'installed'];

export default {
  testTimeout: 60_000,
  maxWorkers: 2,
  workerIdleMemoryLimit: '1GB',
  projects: [
    {
      ...shared,
      displayName: 'main',
      roots: ['tests'],
      testPathIgnorePatterns: SEPARATE.map((name) => `<rootDir>/tests/${name}/`),
    },
    ...SEPARATE.map((name) => ({
      ...shared,
      displayName: name,
      roots: ['tests'],
      testMatch: [`<rootDir>/tests/${name}/*.test.ts`],
    })),
  ],
};
