import { expect, test } from 'vitest'
import { consumer, pluginConfig } from '../support/runners/consumer.js'

const imports = (...specifiers) => specifiers.map((each) => `import '${each}'`).join('\n')
const FILES = {
  'src/data/db.js': '',
  'src/data/rows.js': '',
  'src/config.js': '',
  'mocks/any.js': '',
  'test/in-memory.js': '',
  'src/node_modules/driver/index.js': '',
}
/** A test that each import of src/main.js leads to the given file or package, or nowhere. */
const leadsTo = (wanted) => `test('leads', () => {
  process.env = {}
  const { dependencies } = arch.loadProject().file('src/main.js')
  const found = dependencies.map((each) => [each.specifier, each.file ?? each.package ?? null])
  expect(Object.fromEntries(found)).toEqual(${JSON.stringify(wanted)})
})`
const withImports = (setup, wanted, files) =>
  consumer(setup, { ...FILES, 'src/main.js': imports(...Object.keys(wanted)), ...files }).spec(
    leadsTo(wanted),
  )

test("Vitest's test.alias hides no package, file or alias, and resolves what nothing else does", () => {
  const config = {
    resolve: { alias: { '@db': '/src/data/db.js', '@/': '/src/' } },
    test: {
      alias: {
        driver: '/mocks/any.js',
        '@db': '/mocks/any.js',
        '@/config': '/mocks/any.js',
        './data/rows': '/mocks/any.js',
        '~/data/db': '/test/in-memory.js',
        '~': '/src',
      },
    },
  }
  const app = withImports(
    'plugin',
    {
      driver: 'driver',
      '@db': 'src/data/db.js',
      '@/config': 'src/config.js',
      './data/rows': 'src/data/rows.js',
      '~/data/db': 'src/data/db.js',
      '~/config': 'src/config.js',
    },
    pluginConfig(config.test, { resolve: config.resolve }),
  )
  expect(app.run().output).toMatch(/Tests +1 passed/)
  app.write(pluginConfig({ projects: [config] }))
  expect(app.run().output).toMatch(/Tests +1 passed/)
})

const MAPPERS = {
  '\\.(css|svg)$': '<rootDir>/test/in-memory.js',
  '^driver$': '<rootDir>/test/in-memory.js',
  '^~/data/db$': '<rootDir>/test/in-memory.js',
  '^mailer$': '<rootDir>/mocks/any.js',
  '^settings$': '<rootDir>/src/config.js',
  '^(\\.{1,2}/.*)\\.js$': '$1',
  '^~/(.*)$': ['<rootDir>/lib/$1', '<rootDir>/src/$1'],
  'tables/(\\w+)': '<rootDir>/src/data/$1',
}
const MAPPED = {
  './gone.css': null,
  driver: 'driver',
  '~/data/db': 'src/data/db.js',
  mailer: null,
  settings: 'src/config.js',
  './src/config.js': null,
  '~/config': 'src/config.js',
  '@shop/tables/rows': 'src/data/rows.js',
}

test("Jest's moduleNameMapper leads to its file, and one to a mock or a stub hides nothing", () => {
  const app = withImports('jest', MAPPED, {
    'other.config.json': { rootDir: '.', transform: {}, moduleNameMapper: MAPPERS },
  })
  expect(app.run('--config other.config.json').output).toMatch(/Tests: +1 passed/)
})

test('in workers, each Jest project has the mappers of its own config and preset', () => {
  const project = (name, more) => ({ testRegex: `${name}.test.js`, transform: {}, ...more })
  const projects = [project('arch', { preset: './preset/jest-preset.json' }), project('plain')]
  const app = withImports(
    'jest',
    { '~/config': 'src/config.js' },
    {
      'preset/jest-preset.json': { moduleNameMapper: MAPPERS },
      'jest.config.cjs': `module.exports = ${JSON.stringify({ projects })}`,
    },
  ).spec(leadsTo({ '~/config': null }), 'test/plain.test.js')
  expect(app.run('--maxWorkers=2 --no-cache').output).toMatch(/Tests: +2 passed/)
})
