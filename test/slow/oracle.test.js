import { cpSync } from 'node:fs'
import { expect, test } from 'vitest'
import { loadProject } from 'expect-arch'
import { CORPORA, corpus } from '../../bench/real-code.mjs'
import { fileEdges } from '../support/oracles/our-answers.js'
import { compile } from '../support/oracles/compiler.js'
import { compareTimings } from '../support/oracles/compare-import-timing.js'
import { pathsOf } from '../support/project.js'
import { sourcesOf } from '../support/samples/real-code.js'
import { consumer } from '../support/runners/consumer.js'

test.each(Object.keys(CORPORA))("the graph of %s equals the compiler's", (name) => {
  const project = loadProject(corpus(name), { cache: false })
  const compiler = compile(project.root)
  expect(pathsOf(project.files())).toEqual(compiler.paths)
  expect(compiler.edges().length).toBeGreaterThan(2000)
  expect(fileEdges(project)).toEqual(compiler.edges())
})

test("the timing of effect's imports is that of the compiler's output", () => {
  const project = loadProject(corpus('effect'), { cache: false })
  const { counts, differences } = compareTimings(project, `${project.root}/tsconfig.json`)
  expect(differences).toEqual([])
  expect(counts.erased).toBeGreaterThan(1000)
})

test.each(['rxjs', 'three', 'viem'])(
  'after init on %s, the suite passes in CI, and fails on an upward import',
  (name) => {
    const app = consumer()
    if (name === 'viem') cpSync(`${corpus(name)}/src`, app.path('src'), { recursive: true })
    else sourcesOf(name, app)
    expect(app.command('expect-arch', 'init --yes --no-run --runner vitest --spec arch.test.js').status).toBe(
      0,
    )
    expect(app.run('', { CI: 'true' }).output).toMatch(/Tests +3 passed/)

    const levels = /^const layers = \[\n(.*?)\n\]/ms.exec(app.read('arch.test.js'))[1]
    const layers = new Function('project', `return [${levels}].flat()`)(app.load({ exclude: '**/*.test.*' }))
    const [[top], [bottom]] = [layers[0], layers.at(-1)].map((layer) => pathsOf(layer.files()))
    app.write({
      [bottom]: `import '${'../'.repeat(bottom.split('/').length - 1)}${top}'\n${app.read(bottom)}`,
    })
    expect(app.run().output).toContain(`${bottom}:1:1  imports ${top}`)
  },
)
