const common = {
  globalSetup: './__tests__/support/bundle.mjs',
  extensionsToTreatAsEsm: ['.ts'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      { jsc: { target: 'es2023', parser: { syntax: 'typescript' }, experimental: { keepImportAttributes: true } } },
    ],
  },
}

export default {
  maxWorkers: '100%',
  testTimeout: 60_000,
  // The larger a worker grows, the longer it takes to start each git process.
  workerIdleMemoryLimit: '500MB',
  workerGracefulExitTimeout: 5000,
  projects: [
    {
      ...common,
      displayName: 'node',
      testMatch: ['**/__tests__/**/*.test.ts'],
      testPathIgnorePatterns: ['/browser/'],
    },
    { ...common, displayName: 'browser', testMatch: ['**/__tests__/browser/*.test.ts'] },
  ],
}
