import { createHash } from 'node:crypto'
import fs, { readdirSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown'

/** Changes with anything that could change what the cache holds, so that an upgrade never meets a stale cache. */
function buildId(): string {
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !/^(?:cli|report|baseline)\b/.test(name))
    .map((name) => `src/${name}`)
  const hash = createHash('sha256')
  for (const path of ['package.json', ...sources.sort()]) hash.update(readFileSync(path))
  return hash.digest('hex').slice(0, 16)
}

const { engines, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const SUPPORTED = { node: engines.node, vitest: peerDependencies.vitest, jest: peerDependencies.expect }

/** What runs in a test worker gets the functions of `node:fs` past the suite's mocks. */
const realFs: Rolldown.Plugin = {
  name: 'real-fs',
  resolveId: {
    order: 'pre',
    handler: (id, importer) => (id === 'node:fs' && !importer?.endsWith('.d.ts') ? '\0real-fs' : null),
  },
  load(id) {
    if (id !== '\0real-fs') return null
    const names = Object.keys(fs).filter((name) => name.endsWith('Sync'))
    return [
      `import { realFs } from ${JSON.stringify(resolve('src/support/real-fs.ts'))}`,
      ...names.map((name) => `export const ${name} = /* @__PURE__ */ realFs.wrapperFor('${name}')`),
    ].join('\n')
  },
}

/** One character beyond Latin-1 makes V8 keep a whole file in two bytes each, and decode it slowly. */
const onlyAscii: Rolldown.Plugin = {
  name: 'only-ascii',
  generateBundle(_, bundle) {
    const escape = (character: string): string =>
      `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
    for (const file of Object.values(bundle))
      if (file.type === 'chunk' && /\.c?js$/.test(file.fileName))
        file.code = file.code.replace(/[\u0080-\uffff]/g, escape)
  },
}

/** Under `automock`, Jest would mock the chunks that its set-up file requires, so this comes before them. */
const UNMOCK = `try {
  const { jest } = require('@jest/globals');
  for (const entry of ['./jest.cjs', './index.cjs', './matchers.cjs']) jest.deepUnmock(entry);
} catch {}`

// Every file lies directly in dist, because each of them finds scan.js beside itself.
const common: UserConfig = {
  target: 'node20.19',
  fixedExtension: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
  outputOptions: { exports: 'named', comments: { jsdoc: false } },
  define: { BUILD_ID: JSON.stringify(buildId()), SUPPORTED: JSON.stringify(SUPPORTED) },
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
      eslint: 'setup/editor/eslint.ts',
      'jest-dependencies': 'setup/jest-dependencies.ts',
    },
    format: ['esm', 'cjs'],
    dts: true,
    plugins: [realFs, onlyAscii],
    outputOptions: {
      ...common.outputOptions,
      intro: ({ fileName }) => (fileName === 'jest.cjs' ? UNMOCK : ''),
    },
    // Every entry's types declare the matchers, so that a spec needs no line in its tsconfig.
    banner: ({ format }) => ({ dts: `import './runner-types.${format === 'cjs' ? 'cjs' : 'js'}';` }),
    cjsDefault: false,
  },
  { ...common, entry: { scan: 'src/scanner/main.ts' }, dts: false },
  { ...common, entry: { cli: 'src/cli/main.ts' }, dts: false },
  {
    ...common,
    // CommonJS, so that it can be loaded on demand and synchronously. Mermaid's parser is ESM, and so is bundled.
    entry: { diagrams: 'src/conditions/diagrams/read.ts' },
    format: 'cjs',
    dts: false,
    deps: { onlyBundle: [/^@mermaid-js\//] },
    banner: `/*! Contains Mermaid's flowchart parser.\n\n${readFileSync('node_modules/@mermaid-js/core/LICENSE', 'utf8')}*/`,
  },
])
