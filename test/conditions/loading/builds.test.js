import { loadSafely, not } from 'expect-arch'
import { ts as oldTypeScript } from 'ts-morph-old'
import { expect, test } from 'vitest'
import { compareWithNode, DIALECTS, inFolders } from '../../support/oracles/load-in-node.js'
import { load, pathsOf, violationsOf } from '../../support/project.js'

const unsafe = (files, options) => pathsOf(load(files, options).files().that(not(loadSafely())))

const ENTITIES = {
  'shelf.ts': "import { Book } from './book'\nexport class Shelf { @link(() => Book) newest: Book }",
  'book.ts': "import { Shelf } from './shelf'\nexport class Book { @link(() => Shelf) shelf: Shelf }",
}
const built = (build, { more, options, dependencies } = {}) => ({
  ...ENTITIES,
  'package.json': { scripts: { build }, devDependencies: dependencies },
  'tsconfig.json': {
    compilerOptions: {
      module: 'esnext',
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      ...options,
    },
  },
  ...more,
})
const swcrc = (transform, more) => ({ '.swcrc': { jsc: { transform }, ...more } })
const METADATA = swcrc({ decoratorMetadata: true })
const noEmit = { noEmit: true }

test('decorators have metadata only if the compiler that builds writes it', () => {
  const without = {
    swc: built('swc src -d out', { more: swcrc({}) }),
    swcAfterTypes: built('tsc --noEmit && swc src -d out'),
    swcWithoutScript: built(undefined, { more: swcrc({}), options: noEmit }),
    nestWithout: built('nest build -b swc', { more: swcrc({ decoratorMetadata: false }) }),
    babel: built('tsc && babel src -d out', { options: noEmit }),
    esbuild: built('esbuild src/main.ts --bundle'),
    tsx: built(undefined, { more: { 'package.json': { scripts: { start: 'tsx main.ts' } } } }),
    oldVite: built('vite build', { dependencies: { vite: '^7.0.0' } }),
  }
  const withIt = {
    tsc: built('tsc'),
    unknown: built('webpack', { options: noEmit }),
    ownScript: built('tsx scripts/build.ts'),
    bundlerAndWorker: built('esbuild worker.ts && webpack'),
    tscWithSwcForTests: built('tsc', { more: swcrc({}) }),
    tscWithOwnConfig: built('tsc -p tsconfig.build.json', { more: swcrc({}), options: noEmit }),
    swcAsked: built('swc src -d out', { more: METADATA, options: { emitDecoratorMetadata: false } }),
    swcNamed: built('swc src --config-file build/swc.json', {
      more: { 'build/swc.json': METADATA['.swcrc'] },
    }),
    swcList: built('swc src', {
      more: { '.swcrc': [{ test: '.js$' }, { test: '.ts$', ...METADATA['.swcrc'] }] },
    }),
    swcFlag: built('swc src -C jsc.transform.decoratorMetadata=true', { more: swcrc({}) }),
    buildConfig: built('tsc -p tsconfig.build.json', {
      options: { emitDecoratorMetadata: false },
      more: {
        'tsconfig.build.json': {
          extends: './tsconfig.json',
          compilerOptions: { emitDecoratorMetadata: true },
        },
      },
    }),
    swcToCommonJs: built('swc src', {
      more: swcrc({ decoratorMetadata: true }, { module: { type: 'commonjs' } }),
    }),
    nest: built('nest build', { more: { 'nest-cli.json': { compilerOptions: { builder: 'swc' } } } }),
    babelPlugin: built('babel src', { dependencies: { 'babel-plugin-transform-typescript-metadata': '*' } }),
    vite: built('vite build', { dependencies: { vite: '^8.0.0' } }),
  }
  const failing = unsafe(inFolders({ ...without, ...withIt })).map((path) => path.split('/')[0])
  expect([...new Set(failing)]).toEqual(Object.keys(withIt).sort())
})

test('compilerOptions say what a build does whose config cannot be read', () => {
  const files = built('webpack')
  expect(unsafe(files, { compilerOptions: { emitDecoratorMetadata: false } })).toEqual([])
  expect(unsafe(files, { compilerOptions: { emitDecoratorMetadata: undefined } })).toEqual([
    'book.ts',
    'shelf.ts',
  ])
  expect(() => load(files, { compilerOptions: { emitMetadata: false } })).toThrow(
    'has none named emitMetadata',
  )
  expect(() => load(files, { compilerOptions: { isolatedModules: 'no' } })).toThrow('takes true or false')
})

test('Babel moves imports above a require, where tsc leaves them in place', () => {
  const files = (build) => ({
    'package.json': { scripts: { build } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
    'main.ts': "require('./base')\nimport './child'",
    'base.ts': "import './child'\nexport class Base {}",
    'child.ts': "import { Base } from './base'\nexport class Child extends Base {}",
  })
  expect(unsafe(files('tsc'))).toEqual(['base.ts', 'main.ts'])
  expect(unsafe(files('babel src -d lib'))).toEqual(['base.ts'])
})

const around = (code) => ({
  'a.ts': "import './b.js'\nexport const KEY = Symbol()\nexport function plain() { return 1 }",
  'b.ts': `import { KEY, plain } from './a.js'\nimport * as a from './a.js'\nimport './a.js'\n${code}`,
})

test.each(['ES modules', 'ES modules for an older target'])(
  "in %s, a field's key is read as Node does it",
  (dialect) => {
    const fields = [
      '[KEY]?: number',
      '[KEY] = 1',
      'static [KEY]: number',
      '[a.KEY]: number',
      '@keep [KEY]: number',
      'declare [KEY]: number',
    ]
    const programs = fields.map((field) => around(`class B { ${field} }`))
    const { differences, otherErrors, shareThatFails } = compareWithNode(programs, DIALECTS[dialect])
    expect([...differences, ...otherErrors]).toEqual([])
    expect(shareThatFails).toBe((dialect === 'ES modules' ? 5 : 3) / 12)
  },
)

test('before 5.5, TypeScript exports a function to CommonJS only where it is written', () => {
  const options = { module: 'commonjs', target: 'es2020' }
  const [old, current] = [oldTypeScript, undefined].map((ts) =>
    compareWithNode([around('plain()')], options, ts),
  )
  expect(old).toMatchObject({ differences: [], shareThatFails: 0.5 })
  expect(current).toMatchObject({ differences: [], shareThatFails: 0 })
})

const panel = "import { Common } from './common'\nexport class Panel extends Common {}"
const PANELS = {
  'package.json': { dependencies: { 'react-native': '*' } },
  'main.ts': "import './panel'",
  'panel.android.ts': panel,
  'panel.ios.ts': panel,
  'common.ts':
    "import { Panel } from './panel'\nexport class Common { isPanel() { return this instanceof Panel } }",
}

test('variants load one platform at a time', () => {
  expect(unsafe(PANELS)).toEqual(['common.ts'])
  expect(unsafe({ ...PANELS, 'panel.d.ts': 'export declare class Panel {}', 'package.json': {} })).toEqual([
    'common.ts',
  ])
  const { 'panel.ios.ts': _, 'panel.android.ts': __, ...rest } = PANELS
  expect(unsafe({ ...rest, 'panel.native.ts': panel, 'panel.ts': panel })).toEqual(['common.ts'])
})

test('a crash on one platform names it', () => {
  const files = { ...PANELS, 'panel.android.ts': 'export class Panel {}', 'main.ts': "import './common'" }
  expect(violationsOf(load(files).files('main.ts').should(loadSafely()))).toEqual([
    'panel.ios.ts:2:28 reads Common before common.ts has initialised it, which throws, when main.ts is imported first on ios',
  ])
})

test("a barrel leads to each platform's own binding", () => {
  const files = {
    'package.json': PANELS['package.json'],
    'index.ts': "export * from './size'",
    'size.android.ts': 'export const size = 1',
    'size.ios.ts': "import './user'\nexport const size = 2",
    'user.ts': "import { size } from './index'\nsize",
  }
  expect(unsafe(files)).toEqual(['index.ts', 'size.ios.ts'])
})
