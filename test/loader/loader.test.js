import { expect, test } from 'vitest'
import { consumer } from '../support/runners/consumer.js'

test("a large project is read, and read again, under a loader such as that of Yarn's Plug'n'Play", () => {
  const app = consumer(undefined, {
    'pnp.cjs': "process.versions.pnp = '3'",
    'loader.mjs': '',
    // Without a cache, the second load sends the first one's snapshot to the scanning process.
    'count.cjs': `const count = () => [...require('expect-arch').loadProject('src', { cache: false }).files()].length
      const before = count()
      require('fs').writeFileSync('src/new.ts', '')
      console.log('files:', before, count())`,
    ...Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`src/${n}.ts`, `import './${n >> 1}'`])),
  })
  const NODE_OPTIONS = '--require ./pnp.cjs --experimental-loader ./loader.mjs'
  expect(app.node(['count.cjs'], { NODE_OPTIONS }).output).toContain('files: 2000 2001')
})
