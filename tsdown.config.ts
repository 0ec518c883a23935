import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { defineConfig, type UserConfig } from 'tsdown'

/** Changes with anything that could change what a scan stores, so that an upgrade never meets a stale cache. */
function buildId(): string {
  const sources = readdirSync('src/source', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/source/${name}`)
  const hash = createHash('sha256')
  for (const path of ['package.json', ...sources.sort()]) hash.update(readFileSync(path))
  return hash.digest('hex').slice(0, 16)
}

// Every file lies directly in dist, because each of them finds scan.js beside itself.
const common: UserConfig = {
  target: 'node20.19',
  fixedExtension: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
  outputOptions: { exports: 'named', comments: { jsdoc: false } },
  define: { BUILD_ID: JSON.stringify(buildId()) },
}

export default defineConfig([
  {
    ...common,
    entry: {
      index: 'src/index.ts',
      'runner-types': 'setup/runner-types.ts',
      matchers: 'matchers/index.ts',
      vitest: 'setup/vitest.ts',
      jest: 'setup/jest.ts',
      plugin: 'setup/plugin.ts',
      'jest-dependencies': 'setup/jest-dependencies.ts',
    },
    format: ['esm', 'cjs'],
    dts: true,
    // Every entry's types declare the matchers, so that a spec needs no line in its tsconfig.
    banner: ({ format }) => ({ dts: `import './runner-types.${format === 'cjs' ? 'cjs' : 'js'}';` }),
    cjsDefault: false,
  },
  { ...common, entry: { scan: 'src/source/scan/main.ts' }, dts: false },
  { ...common, entry: { cli: 'src/cli/main.ts' }, dts: false },
])
