import { createRequire } from 'node:module'
import { describe, expect, test } from 'vitest'
import { dependOn, haveParameterCount, haveType } from 'expect-arch'
import { folder } from '../support/project.js'

describe.each(['ts-morph', 'ts-morph-old'])('a subject from %s', (name) => {
  const { Project } = createRequire(import.meta.url)(name)

  test('in memory', () => {
    const morph = new Project({ useInMemoryFileSystem: true })
    const base = morph.createSourceFile(
      'lib/base.ts',
      'export class Base { id = 1 }\nexport function render(a) {}',
    )
    const view = morph.createSourceFile(
      'view.ts',
      "import { Base } from './lib/base'\nexport * from './lib/base'\nexport class View extends Base {}",
    )
    expect(view).toHaveNamedExport('render', haveParameterCount(1))
    expect([view, base]).not.toHaveDefaultExport()
    expect(view).toDependOn(base)
    expect(view.getClassOrThrow('View')).toExtend(base.getClassOrThrow('Base'))
    expect(base.getClasses()).toHaveMember('id', haveType('number'))
    expect(() => expect(view).toHaveNamedExport('paint')).toThrow(
      'view.ts:1:1  does not export paint; it exports Base, View, render',
    )
    expect(() => expect(view.getImportDeclarations()).not.toBeExported()).toThrow(
      'a ts-morph ImportDeclaration',
    )
  })

  test('in memory, past the size limit', () => {
    const file = new Project({ useInMemoryFileSystem: true }).createSourceFile(
      'a.ts',
      ' '.repeat(33 * 2 ** 20),
    )
    expect(() => expect(file).not.toHaveDefaultExport()).toThrow('a.ts is larger than the limit of 32 MB')
  })

  test('on disk, and edited without saving', () => {
    const app = folder({
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'src/a.ts': 'export const a = 1',
      'src/b.ts': '',
    })
    const file = new Project({ tsConfigFilePath: app.path('tsconfig.json') }).getSourceFileOrThrow('a.ts')
    expect(file).not.toDependOn('src/b.ts')
    file.addStatements("import '@/b'\nexport default 1")
    expect(file).toHaveDefaultExport()
    expect(file).toMeet(dependOn(app.load().layer('b', 'src/b.ts')))
    file.replaceWithText('export {')
    expect(() => expect(file).not.toHaveDefaultExport()).toThrow('src/a.ts:1:9 has a syntax error')
  })
})
