import { expect, test } from 'vitest'
import { consumer, SHOP } from '../support/runners/consumer.js'

const page = (arrow) => ({ 'docs/design.md': `# Design\n\n\`\`\`mermaid\ngraph TD\n${arrow}\n\`\`\`\n` })
const follows = (path) =>
  `test('diagram', () => { expect(project.slices('src/*')).toFollowDiagram(${path}) })`
const BROKEN = /no arrow from ui to data/

test("Vitest's watch mode reruns the spec when its chart is edited or removed, and a page without one reruns nothing", async () => {
  const app = consumer('plugin', { ...SHOP, ...page('ui --> data'), 'notes.md': '' }).spec(
    follows("'docs/design.md'"),
  )
  const watch = app.watch(['--watch'])
  await watch.until(/1 passed.*for file changes/s)
  app.write({ 'notes.md': 'Soon.' }).write(page('data --> ui'))
  const edited = await watch.until(/1 failed.*for file changes/s)
  expect(edited).toMatch(BROKEN)
  expect(edited).not.toContain('notes.md')
  app.write({ 'docs/design.md': '# Design\n' })
  await watch.until(/The file has no ```mermaid block/)
})

test("Vitest's related finds the spec of a diagram whose path is computed", () => {
  const app = consumer('plugin', { ...SHOP, 'a.puml': '[data] --> [ui]' }).spec(
    follows("['a', 'puml'].join('.')"),
  )
  expect(app.command('vitest', 'related a.puml --run').output).toMatch(BROKEN)
})

test("Jest's -o finds the spec and --watchAll reruns it, with the extension listed", async () => {
  const config = {
    setupFilesAfterEnv: ['expect-arch/jest'],
    dependencyExtractor: 'expect-arch/jest-dependencies',
    moduleFileExtensions: ['js', 'ts', 'json', 'md'],
    transform: {},
  }
  const app = consumer('jest', { ...SHOP, ...page('ui --> data'), 'jest.config.json': config })
  app.remove('jest.config.cjs')
  app.spec(follows("'docs/design.md'")).commit()
  expect(app.write(page('data --> ui')).run('-o').output).toMatch(BROKEN)

  const watch = app.watch(['--watchAll', '--runInBand', '--no-watchman'])
  await watch.until(/1 failed.*Ran all/s)
  app.write(page('ui --> data'))
  await watch.until(/1 passed/)
})

test('only a rule with a diagram loads the readers', () => {
  const app = consumer(undefined, {
    ...SHOP,
    ...page('ui --> data'),
    'check.cjs': `const arch = require('expect-arch')
      const slices = arch.loadProject().slices('src/*')
      const isLoaded = () => Object.keys(require.cache).some((path) => /diagrams|mermaid/.test(path))
      for (const condition of [arch.beFreeOfCycles(), arch.followDiagram('docs/design.md')]) {
        slices.should(condition).check()
        console.log(isLoaded())
      }`,
  })
  expect(app.node(['check.cjs']).output).toBe('false\ntrue\n')
})
