import * as matchers from 'expect-arch/matchers'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { consumer } from '../support/runners/consumer.js'

const SPEC = `
import * as arch from 'expect-arch'
const project = arch.loadProject()
const ui = project.layer('ui', 'src/ui')
expect(ui).not.toDependOn([ui, 'src', arch.packages('pg')], { transitive: true })
expect(ui.should(arch.beFreeOfCycles())).toMatchViolationBaseline('name', { shrinkOnly: true })
// @ts-expect-error
expect(ui).toDependOn(1)
// @ts-expect-error
expect(ui).toBeKind('struct')
`

const KINDS = `
project.classes().that(arch.allOf(arch.beAbstract(), arch.not(arch.extend('A')), arch.resideIn(ui))).methods().should(arch.beAsync().or(arch.haveName('a')))
project.declarations().that(arch.beKind('class')).should(arch.extend('A').and(arch.beAbstract()))
project.files().should(arch.haveNamedExport('a', arch.anyOf(arch.beAsync(), arch.haveMember('b', arch.beStatic()))))
project.files().should(arch.condition('be short', (file) => file.path.length < 9))
project.classes().should(arch.have('a path', (each) => each.file.path, arch.endingWith('.ts')))
project.file('a').export('b').should(arch.haveParameterCount(1))
arch.loadProject(new URL('file:///')).slices('*').except('a').should(arch.beIndependent())
// @ts-expect-error
project.files().should(arch.beAbstract())
// @ts-expect-error
project.classes().that(arch.haveDefaultExport())
// @ts-expect-error
project.functions().should(arch.not(arch.extend('A')))
// @ts-expect-error
project.interfaces().should(arch.allOf(arch.haveName('A'), arch.beAsync()))
// @ts-expect-error
project.enums().should(arch.beExported().and(arch.beFreeOfCycles()))
// @ts-expect-error
ui.should(arch.haveNamedExport('a'))
// @ts-expect-error
project.files().methods()
// @ts-expect-error
project.classes().files()
// @ts-expect-error
project.codebase
`

const PLUGIN =
  "import { expectArch } from 'expect-arch/plugin'\nimport { defineConfig } from 'vitest/config'\ndefineConfig({ plugins: [expectArch()] })"
const EXTEND = "import * as matchers from 'expect-arch/matchers'\nexpect.extend(matchers)"

test.each([
  ['vitest', 'a.mts', `import { expect } from 'vitest'\n${PLUGIN}\n${EXTEND}${SPEC}${KINDS}`, []],
  [
    'jest with @types/jest',
    'a.cts',
    `import { archTest } from 'expect-arch/jest'\n${EXTEND}${SPEC}archTest(ui.should(arch.beUsed()))`,
    ['jest'],
  ],
  ['jest with @jest/globals', 'a.cts', `import { expect } from '@jest/globals'\n${EXTEND}${SPEC}`, []],
])('the matchers are typed under %s', (_, path, code, types) => {
  const app = consumer(undefined, {
    [path]: code,
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types },
    },
  })
  expect(app.node(['node_modules/typescript/bin/tsc']).output).toBe('')
})

test.each([
  ['vitest', 'a.mts', "import { expect } from 'vitest'", []],
  ['jest', 'a.cts', '', ['jest']],
])("under %s, each matcher's tooltip has its doc comment", (_, path, head, types) => {
  const app = consumer(undefined, { [path]: `import 'expect-arch'\n${head}\nexpect(1)` })
  const options = { module: ts.ModuleKind.NodeNext, types, typeRoots: [app.path('node_modules/@types')] }
  const program = ts.createProgram([app.path(path)], options)
  const checker = program.getTypeChecker()
  const assertion = checker.getTypeAtLocation(
    program.getSourceFile(app.path(path)).statements.at(-1).expression,
  )
  const isExplained = (name) => {
    const symbol = assertion.getProperty(name)
    const examples = symbol?.getJsDocTags(checker).map(({ text }) => ts.displayPartsToString(text))
    return examples?.join().includes(`.${name}(`)
  }
  const names = Object.keys(matchers).filter((name) => name !== 'default')
  expect(names.filter(isExplained)).toEqual(names)
  expect(assertion.getProperty('toDependOn').getDocumentationComment(checker)[0].text).toContain(
    'The subject imports',
  )
})
