// The middle column of docs/migrating.md is code. Running it shows that each name exists and each option is taken.
import * as arch from 'expect-arch'
import * as runner from 'expect-arch/vitest'
import { expect, test } from 'vitest'
import { textOf } from './support/examples.js'
import { consumer } from './support/runners.js'

const app = consumer(undefined, {
  'src/main.ts': "import './ui/Cart'",
  'src/ui/Cart.ts': "import { Base } from '../data/Base'\nexport class Cart extends Base {}",
  'src/data/Base.ts': 'export class Base {}',
  'layers.puml': '@startuml\n[ui] --> [data]\n@enduml',
})
const project = arch.loadProject(app.root)
const [ui, data] = ['ui', 'data'].map((name) => project.layer(name, `src/${name}`))
const scope = {
  ...arch,
  archTest: runner.archTest,
  root: app.root,
  project,
  ui,
  data,
  files: ui.files(),
  classes: project.classes(),
  slices: project.slices('src/*'),
  Base: project.file('src/data/Base.ts').export('Base'),
  rule: data.shouldNot(arch.dependOn(ui)),
}

function tryOut(code) {
  if (code.startsWith('expect-arch ')) {
    const [, command, ...flags] = code.split(' ')
    const { stdout } = app.command('expect-arch', `${command} --help`)
    for (const part of [`expect-arch ${command}`, ...flags]) expect(stdout).toContain(part)
  } else if (/^to[A-Z]\w+$/.test(code)) expect(expect(project)[code]).toBeTypeOf('function')
  else {
    const value = new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope))
    if (!code.endsWith(')')) expect(value).toBeDefined()
  }
}

const tools = textOf('docs/migrating.md').split('\n## ').slice(1)

test.each(tools.map((section) => section.split('\n')))(
  'all that it offers to users of %s exists',
  (...lines) => {
    const cells = lines.filter((line) => line.startsWith('| ')).map((row) => row.split('|')[2])
    const codes = cells.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code))
    expect(codes.length).toBeGreaterThan(10)
    for (const code of codes) expect.soft(() => tryOut(code), code).not.toThrow()
  },
)
