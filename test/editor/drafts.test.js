// The oracle for a text that is not saved is the same text on disk, loaded without any cache.
import { readdirSync, readFileSync } from 'node:fs'
import * as arch from 'expect-arch'
import { expect, test } from 'vitest'
import { DROP, NO_QUERIES, QUERY, rulesFile, shop } from '../support/runners/eslint.js'
import { folder, warnings } from '../support/project.js'

const RULES = `${NO_QUERIES},
  project.files('src').should(arch.loadSafely()).as('loading'),
  project.files('src').should(arch.beFreeOfCycles({ imports: 'eager' })).as('cycles'),
  project.declarations().that(arch.resideIn('src/ui')).should(arch.beUsed()).as('used')`

const FILES = {
  'package.json': { type: 'module', dependencies: { nuxt: '*' } },
  '.gitignore': 'node_modules\n.nuxt\n.cache\ngenerated',
  '.nuxt/imports.d.ts': "export { drop } from '../src/data/db.js'\n",
  '.nuxt/components.d.ts': '',
  'src/generated/api.js': "export { query } from '../data/db.js'\n",
  'src/data/db.js': 'export const query = 1\nexport const drop = 2\n',
  'src/ui/cart.js': `${QUERY}export const cart = query\n`,
  'src/ui/home.js': 'export const home = 1\n',
  'src/main.js': "import { home } from './ui/home.js'\nexport const main = home + 1\n",
  // So many that they are only skimmed.
  ...Object.fromEntries(
    Array.from({ length: 300 }, (_, at) => [`src/lib/${at}.js`, `export const a${at} = ${at}\n`]),
  ),
}

/** Each is typed after the one before it, and has another effect on the snapshot. */
const EDITS = [
  ['code', 'src/ui/home.js', 'export const home = 2\nexport const spare = 3\n'],
  ['an import', 'src/ui/home.js', `${DROP}export const home = drop\n`],
  ['only places', 'src/ui/home.js', `\n\n${DROP}export const home = drop\n`],
  ['an early read', 'src/ui/home.js', "import { main } from '../main.js'\nexport const home = main\n"],
  ['an auto-import', 'src/ui/home.js', 'export const home = drop\n'],
  ['a file that nothing reached', 'src/ui/home.js', "export { query as home } from '../generated/api.js'\n"],
  ['another file', 'src/ui/cart.js', `${DROP}export const cart = drop\n`],
  ['a new file', 'src/ui/deep/pay.js', "import '../../data/db.js'\nexport const pay = 1\n"],
  ['the first file again', 'src/ui/home.js', `// expect-arch-allow no queries: why not\n${DROP}${QUERY}`],
]

test('typed text has the violations that it would have if it were saved, and leaves the cache as it was', async () => {
  warnings()
  const app = shop(RULES, { ...FILES, ...rulesFile(RULES, "arch.loadProject('.', { cache: '.cache' })") })
  const cache = () =>
    readdirSync(app.path('.cache')).map((name) => readFileSync(app.path(`.cache/${name}`), 'latin1'))
  const editor = app.editor()
  // These two may write what is true of the saved files.
  await editor.type('src/ui/home.js')
  await editor.type('src/ui/home.js', '')
  const before = cache()

  const oracle = folder(FILES)
  const rulesFor = new Function('arch', 'project', `return [${RULES}]`)
  for (const [what, path, text] of EDITS) {
    oracle.write({ [path]: text })
    const expected = rulesFor(arch, oracle.load({ cache: false }))
      .flatMap((rule) => rule.evaluate().violations)
      .flatMap(({ file, line, message }) => (file === path ? `${line} ${message}` : []))
    if (path in FILES) oracle.write({ [path]: FILES[path] })
    else oracle.remove(path)

    const messages = await editor.type(path, text)
    const found = messages.map(({ line, message }) => `${line} ${message.replace(/\. Rule: .*/s, '')}`)
    expect(expected, what).not.toEqual([])
    expect(found.sort(), what).toEqual(expected.sort())
  }
  expect(cache().join() === before.join()).toBe(true)
})
