// The tests that run on Windows and Bun: the demo's spec, the commands, and baselines that were written on Linux.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { CHECKOUT } from '../project.js'
import { consumer } from './consumer.js'

const DEMO_SPEC = 'test/architecture.test.ts'
const PATHS_SPEC = 'test/paths.test.js'
const SHORTCUT = { 'src/ui/Über uns.ts': "import { query } from '../data/db'\nexport class About {}\n" }

/** A spec that spells paths in each system's way, with a violation whose key quotes two lines of code. */
const PATHS = `import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { beAsync, dependOn, loadProject, resideIn } from 'expect-arch'
import { expect, test } from 'vitest'

const root = fileURLToPath(new URL('..', import.meta.url)).replace(/^[A-Z]:/, (drive) => drive.toLowerCase())
const project = loadProject(root)
test('paths', () => {
  expect(project.files(join('src', 'ui')).shouldNot(dependOn(join(root, 'src', 'data')))).toMatchViolationBaseline()
  expect(project.classes(['src', '!' + join(root, 'src', 'domain')]).should(resideIn(join('src', 'data')))).toMatchViolationBaseline()
  expect(project.classes('src/ui/listener.ts').members().should(beAsync())).toMatchViolationBaseline()
})
`
const LISTENER =
  "const names = { saved: 'saved' } as const\nexport class Listener {\n  [names\n    .saved]() {}\n}\n"

/** A folder with the methods of `folder()` that these tests need. */
export function place(root) {
  const write = (files) => {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true })
      writeFileSync(join(root, path), text)
    }
  }
  const read = (path) => readFileSync(join(root, path), 'utf8')
  return { root, write, read, remove: (path) => rmSync(join(root, path), { recursive: true, force: true }) }
}

function baselinesOf({ root, read }) {
  const names = readdirSync(join(root, 'test/__baselines__'), { recursive: true }).filter((name) =>
    name.endsWith('.baseline'),
  )
  return Object.fromEntries(names.map((name) => [name, read(`test/__baselines__/${name}`)]))
}

/**
 * Declares the tests. `open()` gives the system: `app`, a `place` in which the package is installed; `test(args, env)`
 * and `command(args, env)`, which run its test runner and expect-arch; `update`, the runner's flag; and `adapt(code)`.
 */
export function testSystem(open) {
  let linux, system, app
  const passes = ({ status, output }) => {
    expect(status, output).toBe(0)
    return output
  }

  beforeAll(() => {
    const specs = {
      [DEMO_SPEC]: readFileSync(`${CHECKOUT}/fixtures/demo/${DEMO_SPEC}`, 'utf8'),
      [PATHS_SPEC]: PATHS,
    }
    linux = consumer()
    cpSync(`${CHECKOUT}/fixtures/demo`, linux.root, { recursive: true })
    linux.remove('test')
    passes(linux.write({ ...specs, 'src/ui/listener.ts': LISTENER }).run())

    system = open()
    app = system.app
    for (const name of ['src', 'test', 'tsconfig.json', 'vitest.config.ts']) {
      app.remove(name)
      cpSync(linux.path(name), join(app.root, name), { recursive: true })
    }
    app.write({ 'src/ui/listener.ts': LISTENER.replaceAll('\n', '\r\n') })
    for (const [path, code] of Object.entries(specs)) app.write({ [path]: system.adapt?.(code) ?? code })
  }, 900_000)

  test("the demo's spec passes in CI, with baselines that were written on Linux", () => {
    expect(Object.keys(baselinesOf(app))).toHaveLength(4)
    expect(passes(system.test([], { CI: 'true' }))).toMatch(/\b5 pass/)
  })

  test('a new violation fails, and an update writes the same bytes as on Linux', () => {
    app.write(SHORTCUT)
    const { status, output } = system.test([])
    expect([status, output]).toEqual([1, expect.stringContaining('src/ui/Über uns.ts:1:10  imports query')])
    expect(passes(system.test([system.update]))).toContain(
      '+ src/ui/Über uns.ts -> src/data/db.ts: imports query',
    )
    passes(linux.write(SHORTCUT).run('-u'))
    expect(baselinesOf(app)).toEqual(baselinesOf(linux))
  })

  test.each(['baselines', 'cycles', 'graph src/*', 'graph --format svg'])(
    '"%s" prints what it does on Linux',
    (args) => {
      expect(passes(system.command(args.split(' ')))).toContain(linux.command('expect-arch', args).stdout)
    },
  )

  test('graph and report write their files, and end', () => {
    passes(system.command(['graph', '-o', 'out/graph.svg']))
    expect(app.read('out/graph.svg')).toContain('<svg')
    passes(system.test([], { EXPECT_ARCH_REPORT: 'out/results' }))
    passes(system.command(['report', 'out/results', '-o', 'out/arch.sarif']))
    expect(JSON.parse(app.read('out/arch.sarif')).runs[0].tool.driver.rules.length).toBeGreaterThan(3)
    app.remove('out')
  })

  test('init writes a spec and its baselines', () => {
    passes(system.command(['init', '--yes', '--runner', 'vitest', '--spec', 'first/arch.test.ts']))
    expect(app.read('first/arch.test.ts')).toContain('toMatchViolationBaseline')
    expect(readdirSync(join(app.root, 'first/__baselines__/arch.test.ts')).length).toBeGreaterThan(0)
    app.remove('first')
  })
}
