// Follows the advice of a failure of loadSafely, word for word, in a generated program.
import ts from 'typescript'

const parse = (text) => ts.createSourceFile('x.ts', text, ts.ScriptTarget.Latest, true)
const specifierOf = (path) => `'./${path.replace(/.*\/|\.ts$/g, '')}.js'`
const declared = (statement) =>
  ts.isImportDeclaration(statement)
    ? undefined
    : (statement.declarationList?.declarations[0] ?? statement).name?.text
const namesIn = (list = '') => list.split(/, | and /).filter(Boolean)

function withoutLine(text, number) {
  const lines = text.split('\n')
  const [line] = lines.splice(number - 1, 1, '')
  return [line, lines]
}

/**
 * For each form of advice, a function that returns the changed files, or undefined if following it takes more than
 * moving text.
 */
const STEPS = [
  [
    /^at (\S+):(\d+), import (\w+) from (\S+), and not through/,
    (files, path, number, name, source) => {
      const [line, lines] = withoutLine(files[path], number)
      if (!line.startsWith('import {') || /export default/.test(files[source])) return undefined
      return { [path]: lines.with(number - 1, `import { ${name} } from ${specifierOf(source)};`).join('\n') }
    },
  ],
  [
    /^move the import at (\S+):(\d+) above line (\d+)/,
    (files, path, number, above) => {
      const [line, lines] = withoutLine(files[path], number)
      return { [path]: lines.toSpliced(above - 1, 0, line).join('\n') }
    },
  ],
  [
    /^remove the import at (\S+):(\d+)\.$/,
    (files, path, number) => ({ [path]: withoutLine(files[path], number)[1].join('\n') }),
  ],
  [
    /^move (\w+)(?: \(with (.*)\))? from (\S+) to a new file, and make that the first import of (\S+)\.$/,
    (files, name, others, owner, reader) => {
      const names = [name, ...namesIn(others)]
      if (/export default/.test(files[owner]) || /import \* as/.test(files[reader])) return undefined
      const { statements } = parse(files[owner])
      const moved = statements.filter((each) => names.includes(declared(each)))
      const code = moved.map((each) => each.getText().replace(/^(?:export )?/, 'export '))
      const isNeeded = (each) =>
        code.some((text) => text.includes(each.importClause?.getText().match(/\w+(?= ?}?$)/)))
      const imports = statements.filter((each) => each.importClause && isNeeded(each))
      const kept = statements.filter((each) => !moved.includes(each)).map((each) => each.getText())
      const exported = names.filter((each) => !kept.some((text) => text.startsWith(`export { ${each} }`)))
      const taken = (list) => `import { ${list} } from './moved.js';\n`
      const own = new RegExp(`^import { ${name} } from .*`, 'm')
      return {
        [reader]: taken(name) + files[reader].replace(own, (line) => line.replace(/{.*from /, '')),
        [owner]: `${taken(names)}export { ${exported} };\n${kept.join('\n')}`,
        [owner.replace(/\w+\.ts$/, 'moved.ts')]: [...imports.map((each) => each.getText()), ...code].join(
          '\n',
        ),
      }
    },
  ],
]

export function follow(advice, files) {
  for (const [pattern, step] of STEPS) {
    const match = pattern.exec(advice)
    if (match) return step(files, ...match.slice(1))
  }
  return undefined
}
