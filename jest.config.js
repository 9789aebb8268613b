const common = {
  globalSetup: './__tests__/support/bundle.mjs',
  extensionsToTreatAsEsm: ['.ts'],
  testEnvironment: './__tests__/support/jest/environment.mjs',
  transform: { '\\.test\\.ts$': './__tests__/support/jest/transform.mjs' },
}

export default {
  maxWorkers: '100%',
  testTimeout: 60_000,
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
