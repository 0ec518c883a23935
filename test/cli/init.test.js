import { existsSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { fewestUpward } from '../../src/graph/ordering'
import { consumer } from '../support/runners/consumer.js'

const LEGACY = {
  'src/main.js': "import './ui/page.js'",
  'src/ui/page.js': "import '../logic/a.js'\nimport '../logic/b.js'\nimport '../logic/b.js'",
  'src/ui/theme.js': '',
  'src/logic/a.js': "import './b.js'\nimport '../store/db.js'",
  'src/logic/b.js': "import './a.js'\nimport '../ui/theme.js'",
  'src/store/db.js': '',
  'src/store/pool.js': "import './db.js'",
}
const manifest = (runner, more) => ({
  'package.json': { devDependencies: { [runner]: '*', 'expect-arch': '*' }, ...more },
})
const layersIn = (spec) =>
  [...spec.matchAll(/project\.layer\('(.*)', '(.*)'\)/g)].map(([, name, pattern]) => `${name} ${pattern}`)
const run = (app, runner, env) => app.command(runner, runner === 'jest' ? '' : 'run', env)

describe.each([
  ['vitest', 'test/architecture.test.js', {}],
  ['jest', 'test/architecture.test.js', {}],
  ['jest', 'test/architecture.test.cjs', { type: 'module' }],
])('with %s, into %s', (runner, spec, more) => {
  test('the suite passes, also in CI, and a new upward import or cycle fails it', () => {
    const app = consumer(undefined, { ...LEGACY, ...manifest(runner, more) })
    const { status, output } = app.command('expect-arch', 'init --yes --no-run')
    expect(output).toMatch(/logic +src\/logic +2 files +1 upward import/)
    expect(status).toBe(0)
    expect(layersIn(app.read(spec))).toEqual(['ui src/ui', 'logic src/logic', 'store src/store'])
    expect(run(app, runner, { CI: 'true' }).output).toMatch(/Tests:? +3 passed/)
    const failed = run(
      app.write({ 'src/store/db.js': "import '../ui/theme.js'\nimport './pool.js'" }),
      runner,
    ).output
    expect(failed).toContain('(store uses ui, a layer above)')
    expect(failed).toContain('imports src/store/pool.js, in a cycle')
  })
})

test('its spec is quiet about what does no harm, and catches a crash inside a frozen cycle', () => {
  const app = consumer(undefined, {
    ...manifest('vitest'),
    'src/ui/page.ts': "import '../logic/a'\nexport class Page {}",
    'src/logic/a.ts': "import './b'\nexport class A {}",
    'src/logic/b.ts': "import './c'",
    'src/logic/c.ts': "import './a'",
    'src/logic/menu.ts': '',
    'src/logic/help.ts': "import './menu'",
  })
  app.command('expect-arch', 'init -y --no-run')
  app.write({
    'src/logic/menu.ts':
      "import { Page } from '../ui/page'\nexport const open = (page: Page) => import('./help')",
    'src/logic/b.ts': "import './c'\nimport { A } from './a'\nexport const make = () => new A()",
    'src/logic/c.ts': "import { A } from './a'\nexport class C extends A {}",
  })
  expect(run(app, 'vitest', { CI: 'true' }).output).toMatch(
    /Tests +1 failed \| 2 passed.*should load safely.*1 new violation \(0 frozen\)\s+src\/logic\/c.ts:2:24/s,
  )
})

test('it shows its plan and asks, and a second run overwrites nothing', () => {
  const app = consumer(undefined, { ...LEGACY, ...manifest('vitest') })
  for (const answer of ['n\n', '']) {
    expect(app.command('expect-arch', 'init', {}, answer)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/New files.*Write them\?.*Nothing was written/s),
    })
  }
  expect(existsSync(app.path('test'))).toBe(false)
  expect(app.command('expect-arch', 'init --no-run', {}, 'y\n').status).toBe(0)
  app.write({ 'test/architecture.test.js': 'edited' })
  expect(app.command('expect-arch', 'init -y --no-run')).toMatchObject({
    status: 1,
    output: expect.stringContaining('overwrites nothing'),
  })
  expect(app.read('test/architecture.test.js')).toBe('edited')
})

test.each([
  [
    'vitest',
    { 'vite.config.mjs': "export default { test: { include: ['checks/**/*.spec.ts'] } }" },
    'checks/architecture.spec.ts',
    'plugins: [expectArch()]',
  ],
  [
    'jest',
    manifest('jest', { jest: { rootDir: 'src', testRegex: '.*\\.spec\\.js$' } }),
    'src/architecture.spec.js',
    '"setupFilesAfterEnv": ["expect-arch/jest"]',
  ],
])(
  "it leaves %s's config alone, prints the line to add, and puts the spec where the runner looks",
  (runner, config, spec, line) => {
    const app = consumer(undefined, { ...LEGACY, ...manifest(runner), ...config }).commit()
    const { output } = app.command('expect-arch', 'init -y --no-run')
    expect(output).toContain(line)
    expect(output).not.toMatch(/does not find|could not list/)
    expect(output).toContain(spec)
    expect(app.git('diff')).toBe('')
    expect(run(app, runner, { CI: 'true' }).output).toMatch(/Tests:? +3 passed/)
  },
)

test('it says so if the runner would not find the spec', () => {
  const app = consumer(undefined, {
    ...LEGACY,
    ...manifest('vitest'),
    'vitest.config.mjs': "export default { test: { include: ['**/*.check.js'] } }",
  })
  expect(app.command('expect-arch', 'init -y --no-run').output).toContain(
    "add this to test.include:\n  'test/architecture.test.js'",
  )
})

test('a file of the same name that the runner finds elsewhere is not taken for the spec', () => {
  const app = consumer(undefined, {
    ...LEGACY,
    ...manifest('vitest'),
    'vitest.config.mjs': "export default { test: { include: ['old/**/*.js'] } }",
    'old/test/architecture.test.js': '',
  })
  expect(app.command('expect-arch', 'init -y --no-run --spec test/architecture.test.js').output).toContain(
    'does not find the spec yet',
  )
})

test('with projects, the line that it prints makes the runner find the spec', () => {
  const config = (more) => ({
    'vitest.config.mjs': `export default { test: { projects: ['src/ui', ${more}] } }`,
  })
  const app = consumer(undefined, {
    ...LEGACY,
    ...manifest('vitest', { scripts: { test: 'turbo test' } }),
    ...config(''),
  })
  const { output } = app.command('expect-arch', 'init -y --no-run --spec test/architecture.test.js')
  expect(output).toContain('Your tests do not include the spec, so add this command to CI.')
  expect(run(app.write(config(/add this to projects:\n(.*)/.exec(output)[1])), 'vitest').output).toMatch(
    /Tests +3 passed/,
  )
})

test.each([
  [
    'vitest',
    { 'vite.config.mjs': "export default { resolve: { alias: { '@': import.meta.dirname + '/src' } } }" },
    '',
  ],
  [
    'jest',
    {
      ...manifest('jest', { scripts: { test: 'jest -c unit.json' } }),
      'unit.json': { moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1', '\\.css$': 'mock' } },
    },
    '',
  ],
  ['vitest', {}, '--alias @=./src'],
])("it takes the aliases from %s's config, or from a flag", (runner, config, args) => {
  const app = consumer(undefined, {
    ...manifest(runner),
    ...config,
    'src/data/db.js': '',
    'src/ui/a.js': "import '@/data/db'",
  })
  expect(app.command('expect-arch', `init -y --no-run ${args}`).output).not.toContain('could not be resolved')
  expect(layersIn(app.read('test/architecture.test.js'))).toEqual(['ui src/ui', 'data src/data'])
  expect(run(app.write({ 'src/data/db.js': "import '@/ui/a'" }), runner).output).toContain(
    '(data uses ui, a layer above)',
  )
})

test('cycles are looked for in root files and later folders too, and later tests are left out', () => {
  const app = consumer(undefined, { ...LEGACY, ...manifest('vitest'), 'examples/a.js': "import './a.js'" })
  app.command('expect-arch', 'init -y --no-run')
  app.write({
    'root.js': "import './new/a.js'",
    'new/a.js': "import '../root.js'",
    'src/store/__tests__/h.js': "import '../../ui/page.js'",
  })
  expect(run(app, 'vitest').output).toMatch(/Tests +1 failed \| 2 passed.*2 new violations \(2 frozen\)/s)
})

test('workspaces become the layers, without tests and files that cannot be parsed', () => {
  const app = consumer(undefined, {
    ...manifest('vitest', { workspaces: ['apps/*', 'libs/*'] }),
    'libs/db/package.json': { name: 'db' },
    'libs/db/src/index.ts': "import './old'",
    'libs/db/src/old.ts': 'import {',
    'libs/db/src/__mocks__/a.ts': "import '../../../../apps/web/main'",
    'apps/web/package.json': { name: 'web' },
    'apps/web/main.ts': "import 'db'",
  })
  expect(app.command('expect-arch', 'init -y --no-run').output).toContain(
    'without 1 file that cannot be parsed',
  )
  expect(layersIn(app.read('test/architecture.test.ts'))).toEqual(['web apps/web', 'db libs/db'])
  expect(run(app, 'vitest', { CI: 'true' }).output).toMatch(/Tests +4 passed/)
})

describe('what it leaves out', () => {
  const BROKEN = { extends: '@shop/not-installed/tsconfig.json' }
  const MONOREPO = {
    ...manifest('vitest', { workspaces: ['packages/*'] }),
    'packages/db/package.json': { name: 'db' },
    'packages/db/index.ts': '',
    'packages/ui/package.json': { name: 'ui' },
    'packages/ui/index.ts': "import 'db'",
  }

  test('fixtures and examples at any depth, broken or not, unless production code imports them', () => {
    const app = consumer(undefined, {
      ...MONOREPO,
      'packages/db/examples/basic/tsconfig.json': BROKEN,
      'packages/db/examples/basic/main.ts': "import 'ui'",
      'packages/db/examples/cut/package.json': '{ "name": ',
      'packages/db/examples/cut/main.ts': "import 'ui'",
      'packages/db/src/__testfixtures__/input.ts': 'import {',
      'packages/db/fixtures/rows.ts': "import 'ui'",
      'packages/ui/page.ts': "import './fixtures/league'",
      'packages/ui/fixtures/league.ts': '',
    })
    const { output } = app.command('expect-arch', 'init -y --no-run')
    expect(output).toContain('Left out 4 files: **/examples, packages/db/fixtures, **/__testfixtures__\n')
    expect(output).toMatch(/ui +packages\/ui +3 files\n +db +packages\/db +1 file\n/)
    app.write({ 'packages/ui/fixtures/league.ts': "import '../page'" })
    expect(run(app, 'vitest').output).toMatch(/Tests +1 failed \| 2 passed.*league.ts:1:1 {2}imports/s)
  })

  test("a package's folder of tests, but not a feature of that name, nor one that production code imports", () => {
    const app = consumer(undefined, {
      ...MONOREPO,
      'packages/db/tests/helper.ts': "import 'ui'",
      'packages/db/src/test/setup.ts': "import 'ui'",
      'packages/db/src/commands/test/run.ts': '',
      'packages/ui/page.ts': "import './test/drive'",
      'packages/ui/test/drive.ts': '',
      'packages/test/package.json': { name: 'test' },
      'packages/test/index.ts': "import 'ui'",
    })
    const { output } = app.command('expect-arch', 'init')
    expect(output).toContain('Left out 2 files: packages/db/src/test, packages/db/tests\n')
    expect(output).toMatch(/packages\/test +1 file\n.*packages\/ui +3 files\n.*packages\/db +2 files\n/)
  })

  test('a broken config elsewhere stops it, and the flag that it names gets past that', () => {
    const app = consumer(undefined, {
      ...MONOREPO,
      'packages/ui/demo/tsconfig.json': BROKEN,
      'packages/ui/demo/main.ts': '',
    })
    const { status, output } = app.command('expect-arch', 'init -y --no-run')
    expect([status, output.trim().split('\n').at(-1)]).toEqual([2, '    --exclude packages/ui/demo'])
    expect(app.command('expect-arch', 'init -y --no-run --exclude packages/ui/demo').output).toContain(
      'Left out 1 file: packages/ui/demo\n',
    )
    expect(run(app, 'vitest', { CI: 'true' }).output).toMatch(/Tests +3 passed/)
  })
})

test('it says once, by cause, which imports are unresolved', () => {
  const causes = {
    'of a Prisma client': ['@/generated/prisma/client', 'src/generated/prisma/models', '.prisma/client'],
    'of a generated file': ['./schema', './__generated__/query'],
    'of build output': ['../../dist/index.js'],
    'of a workspace entry': ['kit'],
    "through what looks like a bundler's alias": ['~/store/db', '@store/db'],
    'of a package that is neither': ['not-there', '@not/there/deep'],
    'in the wrong case': ['./Theme', '../Store/db.js'],
    'of a file that does not exist': ['./typo', '@/store/gone'],
  }
  const imports = Object.values(causes).flatMap((all) => all.map((specifier) => `import '${specifier}'`))
  const app = consumer(undefined, {
    ...manifest('vitest', { workspaces: ['kit'] }),
    '.gitignore': 'node_modules\ndist/\n/src/generated/\nschema.ts\n*.js',
    'tsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['src/*'] } } },
    'kit/package.json': { name: 'kit', exports: './dist/main.js' },
    'src/store/db.ts': '',
    'src/ui/theme.ts': '',
    'src/ui/page.ts': [...imports, 'import(name)', 'import(name)'].join('\n'),
  }).commit()
  const { output } = app.command('expect-arch', 'init')
  expect(output.match(/\d+ imports could not be resolved/g)).toEqual(['17 imports could not be resolved'])
  for (const [cause, specifiers] of Object.entries(causes)) {
    const examples = new RegExp(`^  ${specifiers.length} imports? ${cause}.*\\n((?: {4}.*\\n)+)`, 'm').exec(
      output,
    )
    expect(examples?.[1].match(/\S+$/gm), output).toEqual(specifiers)
  }
  expect(output).toMatch(
    /2 imports of a path that is computed.*\n {4}src\/ui\/page.ts:16:\d+ {2}name \(and 1 like it\)/,
  )
})

test('it spells out the aliases that the paths suggest, and they resolve the imports', () => {
  const app = consumer(undefined, {
    ...manifest('vitest'),
    'src/store/db.ts': '',
    'src/store/index.ts': '',
    'src/old/db.ts': '',
    'src/ui/page.ts': "import '~/store/db'\nimport '~/store'\nimport '@store/db'",
  })
  const flags = "--alias '~=./src' --alias @store=./src/store"
  expect(app.command('expect-arch', 'init').output).toContain(
    `alias: { '~': './src', '@store': './src/store' }, or ${flags}\n`,
  )
  expect(app.command('expect-arch', `init ${flags.replaceAll("'", '')}`).output).not.toContain(
    'not be resolved',
  )
  app.write({ 'src/ui/page.ts': "import '~/db'" })
  expect(app.command('expect-arch', 'init').output).toContain('or --alias @=./src, for example.')
})

test.each([
  [
    'vitest',
    {
      'vite.config.mjs': `const here = import.meta.dirname
export default {
  resolve: { alias: { '@/data/db': here + '/src/ui/db.mock.js', '@/data/pool': here + '/test/pool.js', '@': here + '/src' } },
  test: { alias: { '@/data/cache': here + '/src/ui/empty.js' } },
}`,
    },
  ],
  [
    'jest',
    {
      'jest.config.json': {
        moduleNameMapper: {
          '^@/data/db$': '<rootDir>/src/ui/db.mock.js',
          '^@/data/cache$': '<rootDir>/src/ui/empty.js',
          '^.+/pool$': '<rootDir>/src/ui/empty.js',
          '^@/(.*)$': '<rootDir>/src/$1',
        },
      },
    },
  ],
])("a mock's alias in %s's config stays out of the spec", (runner, config) => {
  const app = consumer(undefined, {
    ...manifest(runner),
    ...config,
    'src/data/db.js': '',
    'src/data/pool.js': '',
    'src/data/cache.js': '',
    'src/ui/db.mock.js': '',
    'src/ui/empty.js': '',
    'src/ui/a.js': "import '@/data/db'\nimport '@/data/pool'\nimport '@/data/cache'",
  })
  app.command('expect-arch', 'init -y --no-run')
  expect(app.read('test/architecture.test.js').match(/replacement: .*'/g)).toEqual([
    expect.stringMatching(/'\.\/src(?:\/\$1)?'/),
  ])
})

test.each([
  [
    'module.exports = { setupFilesAfterEnv: [\n  \'./own.js\',\n  "jest-extended/all",\n] }',
    '  "setupFilesAfterEnv": ["./own.js", "jest-extended/all", "expect-arch/jest"],\n  "dependencyExtractor"',
  ],
  [
    "module.exports = { ...require('./base.json') }",
    '  "expect-arch/jest", at the end of the setupFilesAfterEnv that it already has\n\n',
  ],
])('its advice replaces nothing in the Jest config %j', (config, lines) => {
  const app = consumer(undefined, {
    ...LEGACY,
    ...manifest('jest'),
    'jest.config.cjs': config,
    'base.json': { setupFilesAfterEnv: ['./own.js'], dependencyExtractor: '<rootDir>/own.js' },
    'own.js': 'exports.extract = () => new Set()',
  })
  expect(app.command('expect-arch', 'init -y --no-run').output).toContain(lines)
})

test('a flat project gets no layers, and an empty one an error', () => {
  const app = consumer(undefined, manifest('vitest'))
  expect(app.command('expect-arch', 'init -y --no-run')).toMatchObject({
    status: 2,
    output: expect.stringContaining('There are no source files'),
  })
  app.write({ 'index.js': '' }).command('expect-arch', 'init -y --no-run')
  expect(run(app, 'vitest', { CI: 'true' }).output).toMatch(/Tests +2 passed/)
})

describe('the order of layers', () => {
  const upward = (weights, order) =>
    order.reduce((sum, from, at) => order.slice(0, at).reduce((more, to) => more + weights[from][to], sum), 0)
  const permutations = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((first, at) => permutations(items.toSpliced(at, 1)).map((rest) => [first, ...rest]))

  test('is as good as the best of all orders', () => {
    const row = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 7), { minLength: 6, maxLength: 6 })
    const orders = permutations([0, 1, 2, 3, 4, 5])
    const matrix = fc
      .array(row, { minLength: 6, maxLength: 6 })
      .map((rows) => rows.map((each, at) => each.with(at, 0)))
    const best = (among, weights) => {
      const least = Math.min(...among.map((order) => upward(weights, order)))
      return among.filter((order) => upward(weights, order) === least)
    }
    const property = fc.property(matrix, matrix, (weights, hints) => {
      expect(best(orders, weights)).toContainEqual(fewestUpward(weights))
      expect(best(best(orders, weights), hints)).toContainEqual(fewestUpward(weights, hints))
    })
    fc.assert(property, { seed: 20_261_221, numRuns: 60 })
  })

  test('follows the imports of types where those that run leave it open', () => {
    const app = consumer(undefined, {
      ...manifest('vitest'),
      'src/api/row.ts': 'export interface Row {}',
      'src/store/db.ts': "import type { Row } from '../api/row'\nimport type { Page } from '../ui/page'",
      'src/ui/page.ts': "import '../store/db'\nexport interface Page {}",
    })
    expect(app.command('expect-arch', 'init').output).toMatch(/src\/ui .*\n.*src\/store .*\n.*src\/api /)
  })

  test('finds the one weak link in a tangle of 40', () => {
    const height = (node) => (node * 17) % 40
    const nodes = [...Array(40).keys()]
    const weights = nodes.map((from) =>
      nodes.map((to) =>
        [1, 2].includes(height(to) - height(from)) ? 5 : height(from) - height(to) === 39 ? 1 : 0,
      ),
    )
    expect(upward(weights, fewestUpward(weights))).toBe(1)
  })
})
