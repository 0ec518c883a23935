import {
  beAbstract,
  beFreeOfCycles,
  call,
  dependOn,
  haveName,
  layered,
  policy,
  startingWith,
} from 'expect-arch'
import { toMatchViolationBaseline } from 'expect-arch/matchers'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compareExtents } from '../support/oracles/compare-comment-ranges.js'
import { CHECKOUT, folder, load, violationsOf, warnings } from '../support/project.js'

const ALLOW = 'expect-arch-allow no db: the health check needs it'
const IMPORT = "import '../db'"
const DB = { 'db.ts': 'export const a = 1, b = 2\nexport default 3\n' }

const noDb = (project) => project.files('ui').shouldNot(dependOn('db.ts'))

/** Each line that ends in BAD breaks the rule, and each that has IDLE is an unused comment. */
function expectMarked(files, ruleOf = noDb) {
  const sources = Object.entries(files).map(([name, lines]) => [`ui/${name}`, lines])
  const project = load({
    ...DB,
    ...Object.fromEntries(sources.map(([path, lines]) => [path, lines.join('\n')])),
  })
  const found = ruleOf(project)
    .as('no db')
    .evaluate()
    .violations.map(
      ({ file, line, message }) =>
        `${file}:${line} ${/unused expect-arch-allow/.test(message) ? 'IDLE' : 'BAD'}`,
    )
  const marked = sources.flatMap(([path, lines]) =>
    lines.flatMap((text, at) => (text.match(/BAD|IDLE/g) ?? []).map((mark) => `${path}:${at + 1} ${mark}`)),
  )
  expect(found.sort()).toEqual(marked.sort())
}

test('a comment suppresses violations in the whole import below it, and no other', () => {
  expectMarked({
    'next.ts': [`// ${ALLOW}`, IMPORT, `${IMPORT} // BAD`],
    'long.ts': [`// ${ALLOW}`, 'import c,', '{', '  a,', '  b,', '}', "from '../db'", `${IMPORT} // BAD`],
    'one-name.ts': ['import {', `  // ${ALLOW}`, '  a,', '  b, // BAD', "} from '../db'"],
    'same-line.ts': [`/* ${ALLOW} */ ${IMPORT}; ${IMPORT} // BAD`],
    'among-comments.ts': [
      `// ${ALLOW}`,
      '// and says more',
      '',
      '// @ts-ignore',
      "export { a } from '../db'",
    ],
    'block.ts': ['/**', ' * The database.', ` * ${ALLOW}`, ' */', IMPORT],
    'windows.ts': [`\ufeff//${ALLOW}\r`, `${IMPORT}\r`],
    'lazy.js': [
      'function f() {',
      `  // ${ALLOW}`,
      '  const {',
      '    a,',
      "  } = require('../db')",
      "  import('../db') // BAD",
      '}',
    ],
    'constant.ts': [`// ${ALLOW} IDLE`, 'const a = [] as const', `${IMPORT} // BAD`],
    'trailing.ts': [`${IMPORT} // ${ALLOW} BAD IDLE`, `${IMPORT} // BAD`],
    'twice.ts': [`// ${ALLOW} IDLE`, `// ${ALLOW}`, IMPORT],
    'last.ts': ['export {}', `// ${ALLOW} IDLE`],
    'other-rule.ts': ['// expect-arch-allow no dbs: a', '// expect-arch-allow no: b', `${IMPORT} // BAD`],
  })
})

test('a comment covers one node, however the code after it could be misread', () => {
  const LOG = 'console.log()'
  const after = (...code) => [`// ${ALLOW}`, ...code, `${LOG} // BAD`]
  expectMarked(
    {
      'generic.tsx': after(`const a = <List<Row> rows={${LOG}} />`),
      'cast.ts': after(`const a = <Row>${LOG}`),
      'regexp.ts': after(`if (a) /[({]/.test(${LOG})`),
      'division.ts': after(`const a = b! / ${LOG}! / 2`),
      'type.ts': after(`let a = ${LOG} as Array<`, 'Row', '>'),
      'no-semicolons.ts': ['a()', ...after(`;[${LOG}].map(f)`)],
      'flow.js': after(`const a = (${LOG}: {| b: ?string |})`),
      'chain.ts': ['a', `// ${ALLOW}`, `.b(${LOG})`, `.c(${LOG}) // BAD`],
      'operand.ts': ['a', `// ${ALLOW}`, `? ${LOG}`, `: ${LOG} // BAD`],
      'else.ts': ['if (a) {}', ...after('else {', LOG, '}')],
      'case.ts': ['switch (a) {', `// ${ALLOW}`, 'case 1:', LOG, LOG, `case 2: ${LOG} // BAD`, '}'],
      'attribute.tsx': ['<a', `// ${ALLOW}`, `b={${LOG}}`, `c={${LOG}} /> // BAD`],
      'parameters.ts': ['function f(', `// ${ALLOW} IDLE`, `) { ${LOG} } // BAD`],
      'pattern.ts': ['class A { m(@B() {', `// ${ALLOW}`, `a = ${LOG},`, `b = ${LOG} }) {} } // BAD`],
      'A.svelte': [`<!-- ${ALLOW} -->`, '<a b={c > 1}', `d={${LOG}}>`, `{${LOG}} BAD`, '</a>'],
    },
    (project) => project.files('ui').shouldNot(call('console.log')),
  )
})

test("a comment covers what the compiler's tree says, in a real library", () => {
  const root = `${CHECKOUT}/node_modules/rxjs/src/internal/observable`
  const results = readdirSync(root)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => compareExtents(name, readFileSync(`${root}/${name}`, 'utf8')))
  expect(results.flatMap(({ wrong }) => wrong)).toEqual([])
  expect(results.reduce((sum, { comments }) => sum + comments, 0)).toBeGreaterThan(500)
})

test('the words are no comment in a string, a template, a RegExp or JSX text', () => {
  expectMarked({
    'string.ts': [`const a = '// ${ALLOW}'`, `${IMPORT} // BAD`],
    'template.ts': ['const a = `${`', `// ${ALLOW}`, '`}', `// ${ALLOW}`, "${require('../db')}` // BAD"],
    'regexp.ts': ['const a = /[`\'"]/', `// ${ALLOW}`, IMPORT],
    'prose.ts': [`// Write ${ALLOW}`, `${IMPORT} // BAD`],
    'jsx.tsx': [
      'type Same = <T>(value: T) => T',
      'const a = <p>',
      `  // ${ALLOW}`,
      "  {require('../db')} it's BAD",
      `  {/* ${ALLOW} */}`,
      '  <b.c>',
      "    <i title={require('../db')} />",
      '  </b.c>',
      "  <i title={require('../db')} /> BAD",
      '</p>',
    ],
  })
})

test('in a component it stands in the script or in the markup', () => {
  expectMarked({
    'A.vue': [
      '<template>',
      `  // ${ALLOW}`,
      `  <!-- ${ALLOW} -->`,
      '  <b',
      `    @click="() => import('../db')" />`,
      `  <b @click="import('../db')" /> BAD`,
      '</template>',
      '<script setup lang="ts">',
      `// ${ALLOW}`,
      IMPORT,
      `const text = '<!-- ${ALLOW} -->'`,
      `${IMPORT} // BAD`,
      '</script>',
    ],
    'B.astro': ['---', `// ${ALLOW}`, IMPORT, '---', `<!-- ${ALLOW} IDLE -->`, '<p />'],
  })
})

test('a comment covers a declaration from above or below its doc comment and its decorators', () => {
  const decorators = ['@a.B<C, D>({', '  e: 1,', '})', '@F']
  expectMarked(
    {
      'above.ts': [`// ${ALLOW}`, '/** A. */', ...decorators, 'export class A {}', 'class B {} // BAD'],
      'between.ts': [
        '/** A. */',
        '@F',
        `// ${ALLOW}`,
        '@G()',
        'class A<',
        '  T,',
        '> {}',
        'class B {} // BAD',
      ],
      'below.ts': [...decorators, `// ${ALLOW}`, 'class A {}', `// ${ALLOW} IDLE`, 'abstract class B {}'],
    },
    (project) => project.classes().should(beAbstract()),
  )
  expectMarked(
    {
      'members.ts': [
        'class A {',
        `  // ${ALLOW}`,
        '  @F() a() {',
        '    console.log()',
        '  }',
        '  from() {',
        `    // ${ALLOW}`,
        '    this.a',
        '      .call(console.log())',
        '    console.log() // BAD',
        '  }',
        '}',
      ],
    },
    (project) => project.classes().methods().shouldNot(call('console.log')),
  )
})

test('a violation of a whole file is suppressed by a comment at its top', () => {
  expectMarked(
    {
      'a.ts': ["'use client'", `// ${ALLOW}`, '', 'export {}'],
      'b.ts': ['export {} // BAD', `// ${ALLOW} IDLE`, 'export {}'],
      'C.vue': [`<!-- ${ALLOW} -->`, '<template><p /></template>'],
    },
    (project) => project.files('ui').should(haveName(startingWith('z'))),
  )
})

test('an unused comment is reported with its cause, but only in the files of the rule', () => {
  const project = load(
    {
      ...DB,
      'ui/a.ts': `// expect-arch-allow no db:\n${IMPORT}\nexport {} // ${ALLOW}\n// ${ALLOW}\nexport {}\n`,
      'ui/b.ts': `// ${ALLOW}\nimport '../generated/client'\n`,
      'other.ts': `// ${ALLOW}\nexport {}\n`,
    },
    { ignoreUnresolved: ['../generated/*'] },
  )
  const idle = 'has an unused expect-arch-allow comment'
  expect(violationsOf(noDb(project).as('no db'))).toEqual([
    `ui/a.ts:1:4 ${idle}; it needs a reason: expect-arch-allow no db: <reason>`,
    'ui/a.ts:2:1 imports db.ts',
    `ui/a.ts:3:14 ${idle}; it belongs on a line of its own, above the code`,
    `ui/a.ts:4:4 ${idle}; the code below it does not break this rule, so remove it or move it`,
  ])
})

test('the name is that of the rule, also in a policy, a joined rule and an architecture', () => {
  const project = load({ ...DB, 'ui/a.ts': `// ${ALLOW}\n// expect-arch-allow layers: a: b\n${IMPORT}\n` })
  const [ui, db] = [project.layer('ui', 'ui'), project.layer('db', 'db.ts')]
  const acyclic = project.files().should(beFreeOfCycles())
  const count = (rule) => rule.evaluate().violations.length
  expect(policy('all', [noDb(project).as('no db'), layered([db, ui]).as('layers: a')])).toHold()
  expect(acyclic.and(noDb(project)).as('no db')).toHold()
  expect(noDb(project).as('no db').and(acyclic)).toHold()
  expect(count(acyclic.as('no db').and(noDb(project)))).toBe(2)
  expect(count(policy('no db', [noDb(project)]))).toBe(1)
  expect(violationsOf(layered([ui, db]).as('no db'))).toEqual([
    expect.stringContaining('unused expect-arch-allow comment'),
  ])
  expect(ui).toDependOn(db)
})

test('a suppressed violation is not frozen, and fails once its comment is gone', () => {
  const app = folder({ ...DB, 'ui/a.ts': `// ${ALLOW}\n${IMPORT}\n`, 'ui/b.ts': IMPORT, 'a.test.js': '' })
  const state = { testPath: app.path('a.test.js'), snapshotState: { snapshotUpdateState: 'new' } }
  const match = () => toMatchViolationBaseline.call(state, noDb(app.load({ cache: false })), 'no db')
  warnings()
  expect(match().pass).toBe(true)
  expect(app.read('__baselines__/a.test.js/no-db.baseline')).toMatch(/\n\nui\/b.ts -> db.ts: imports\n$/)
  app.write({ 'ui/a.ts': IMPORT })
  expect(match().message()).toContain('ui/a.ts:1:1')
  app.write({ 'ui/a.ts': `// ${ALLOW}\n` })
  expect(match().message()).toContain('unused expect-arch-allow comment')
})
