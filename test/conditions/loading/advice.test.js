import { loadSafely } from 'expect-arch'
import { expect, test } from 'vitest'
import { follow } from '../../support/oracles/follow-advice.js'
import { DIALECTS, generated, inFolders } from '../../support/oracles/load-in-node.js'
import { failure, load } from '../../support/project.js'

const config = (options) => ({
  compilerOptions: { module: 'esnext', moduleResolution: 'bundler', ...options },
})
const CHILD = "import { Base } from './base'\nexport class Child extends Base {}"

test.each([
  {
    fix: 'write `import type` at base.ts:1. With `type` inside the braces, the file is still loaded.',
    files: {
      'tsconfig.json': config({ verbatimModuleSyntax: true }),
      'base.ts': "import { type Child } from './child'\nexport class Base {}",
      'child.ts': CHILD,
    },
    change: { 'base.ts': "import type { Child } from './child'\nexport class Base {}" },
  },
  {
    fix: 'at base.ts:1, import id from id.ts, and not through index.ts.',
    files: {
      'base.ts': "import { id } from './index'\nexport class Base { id = id() }",
      'child.ts': CHILD,
      'id.ts': 'export const id = () => 1',
      'index.ts': "export * from './id'\nexport * from './child'",
    },
    change: { 'base.ts': "import { id } from './id'\nexport class Base { id = id() }" },
  },
  {
    fix: 'at link.ts:1, import theme from theme.ts, and not through index.ts.',
    files: {
      'index.ts': "export * from './link'\nexport * from './theme'",
      'link.ts': "import { theme } from './index'\ntheme",
      'theme.ts': 'export const theme = 1',
    },
    change: { 'link.ts': "import { theme } from './theme'\ntheme" },
  },
  {
    fix: 'move Base from base.ts to a new file, and make that the first import of child.ts.',
    files: { 'base.ts': "import './child'\nexport class Base {}", 'child.ts': CHILD },
    change: {
      'base.ts': "import './child'",
      'root.ts': 'export class Base {}',
      'child.ts': CHILD.replace('./base', './root'),
    },
  },
  {
    fix: 'in a.js, initialise x above line 1.',
    files: { 'a.js': "require('./b')\nexports.x = 1", 'b.js': "require('./a').x" },
    change: { 'a.js': "exports.x = 1\nrequire('./b')" },
  },
  {
    fix: 'in a.ts, initialise x above line 2.',
    files: {
      'a.ts': "import { get } from './b'\nget()\nexport const x = 1",
      'b.ts': "import { x } from './a'\nexport function get() { return x }",
    },
    change: { 'a.ts': "import { get } from './b'\nexport const x = 1\nget()" },
  },
  {
    fix: 'keep Orders out of the metadata: declare `type Later<T> = T`, and write the type as `Later<Orders>`. Give a decorator that needs the class a function, such as `() => Orders`.',
    files: {
      'tsconfig.json': config({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      'users.ts':
        "import { Orders } from './orders'\n@mark export class Users { constructor(orders: Orders) {} }",
      'orders.ts': "import { Users } from './users'\nexport class Orders { owner = () => Users }",
    },
    change: {
      'users.ts':
        "import { Orders } from './orders'\ntype Later<T> = T\n@mark export class Users { constructor(@inject(forwardRef(() => Orders)) orders: Later<Orders>) {} }",
    },
  },
  {
    fix: 'move most (with MOST) from limits.ts to a new file, and make that the first import of table.ts.',
    files: {
      'limits.ts': "import './table'\nconst MOST = 5\nexport const most = () => MOST",
      'table.ts': "import { most } from './limits'\nmost()",
    },
    change: {
      'limits.ts': "import './table'",
      'most.ts': 'const MOST = 5\nexport const most = () => MOST',
      'table.ts': "import { most } from './most'\nmost()",
    },
  },
  {
    fix: 'move the class at child.ts:2 into base.ts, below Base.',
    files: {
      'base.ts': "import { Child } from './child'\nexport class Base { copy = () => new Child() }",
      'child.ts': CHILD,
    },
    change: {
      'base.ts': 'export class Base { copy = () => new Child() }\nexport class Child extends Base {}',
      'child.ts': "export { Child } from './base'",
    },
  },
  {
    fix: 'remove the import at first.ts:1, and move the code that needs all out of that file.',
    files: {
      'first.ts': "import { all } from './all'\nexport default { count: () => all.length }",
      'all.ts': "import first from './first'\nexport const all = [first]",
    },
    change: {
      'first.ts': 'export default {}',
      'count.ts': "import { all } from './all'\nexport const count = () => all.length",
    },
  },
  {
    fix: 'move the import at limits.ts:2 above line 1.',
    files: {
      'limits.ts': "import './table'\nimport { MOST } from './most'\nexport function most() { return MOST }",
      'most.ts': 'export const MOST = 5',
      'table.ts': "import { most } from './limits'\nmost()",
    },
    change: {
      'limits.ts': "import { MOST } from './most'\nimport './table'\nexport function most() { return MOST }",
    },
  },
  {
    fix: 'at thing.ts:2, delay the call of make: move it into a function that is not called while the files load.',
    files: {
      'make.ts': "import { Thing } from './thing'\nexport function make() { return new Thing() }",
      'thing.ts': "import { make } from './make'\nexport class Thing { static one = make() }",
    },
    change: { 'thing.ts': "import { make } from './make'\nexport class Thing { static one = () => make() }" },
  },
])('the advice works: $fix', ({ fix, files, change }) => {
  expect(
    failure(() => load(files).files().should(loadSafely()).check())
      .split('To fix it: ')
      .slice(1),
  ).toEqual([fix])
  expect(load({ ...files, ...change }).files()).toLoadSafely()
})

test.each(['ES modules', 'modules that are compiled to CommonJS'])(
  'in %s, following the advice on a generated program ends the violation',
  (dialect) => {
    const seeds = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 40) }, (_, at) => at)
    const files = {
      ...inFolders(generated(dialect, seeds)),
      'tsconfig.json': { compilerOptions: DIALECTS[dialect] },
    }
    const before = load(files)
    const followed = seeds.flatMap((seed) => {
      const [first] = before.files(`${seed}/*`).should(loadSafely()).evaluate().violations
      if (!first) return []
      const { file, message, fix: advice } = first
      const [verb, name] = message.split(' ')
      const change = follow(advice, files)
      return change && name !== 'the' ? [{ file, verb, name, advice, change }] : []
    })
    const after = load(Object.assign({}, files, ...followed.map(({ change }) => change)))
    const { violations } = after.files().should(loadSafely()).evaluate()
    const remains = ({ file, verb, name }) =>
      violations.some((each) => each.file === file && each.message.startsWith(`${verb} ${name} `))
    expect(followed.filter(remains).map(({ file, name, advice }) => `${file} ${name}: ${advice}`)).toEqual([])
    expect(followed.length).toBeGreaterThan(seeds.length / 20)
  },
  120_000,
)
