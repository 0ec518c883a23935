import quick from '../../vitest.config.js'

export default {
  test: { ...quick.test, include: ['test/slow/*.test.js'], exclude: [], testTimeout: 400_000 },
}
