// The middle column of docs/guides/migrating.md is code. A whole rule must name the files that the other tool does, as
// test/slow/peers.test.js has recorded them. Running the rest shows that each name exists and each option is taken.
import * as arch from 'expect-arch'
import { describe, expect, test } from 'vitest'
import { answersOf, COMPARED, ourFiles, SECTIONS } from './support/docs/migration-guide.js'
import { load, warnings } from './support/project.js'
import { consumer } from './support/runners/consumer.js'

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
  root: app.root,
  project,
  ui,
  data,
  classes: project.classes(),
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

test.each(SECTIONS.filter(({ others }) => others.length > 0))(
  'all that it offers to users of $tool exists',
  ({ others }) => {
    const codes = others.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code))
    expect(codes.length).toBeGreaterThanOrEqual(others.length)
    for (const code of codes) expect.soft(() => tryOut(code), code).not.toThrow()
  },
)

test('the guide leads with the tools of TypeScript teams', () => {
  expect(COMPARED.map(({ tool }) => tool)).toEqual([
    'dependency-cruiser',
    'Nx',
    'eslint-plugin-boundaries',
    'ESLint',
    'Sheriff',
    'Feature-Sliced Design',
    'ArchUnitTS',
    'ts-arch',
  ])
})

describe.each(COMPARED)('a rule names the files that $tool does', (section) => {
  const fixture = load(section.files)
  const answers = answersOf(section)

  test.each(section.rules)('$here', ({ there, here }) => {
    const notices = warnings()
    expect(answers.get(there)?.length, 'run npm run test:peers -- -u').toBeGreaterThan(0)
    expect(ourFiles(fixture, section, here)).toEqual(answers.get(there))
    expect(notices.filter((each) => !each.includes('could not be resolved'))).toEqual([])
  })
})
