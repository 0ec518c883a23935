import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/slow'],
    setupFiles: ['./dist/vitest.js'],
    globalSetup: ['test/support/runners/pack.js'],
    // The built package runs as Node loads it, the way it does once installed.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    restoreMocks: true,
    unstubEnvs: true,
  },
})
