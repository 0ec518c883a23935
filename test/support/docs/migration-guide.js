// Reads the tables of docs/guides/migrating.md, where each row has another tool's rule and ours, and runs ours on a fixture.
import * as arch from 'expect-arch'
import { app } from '../../../fixtures/migrating/app.js'
import { nx } from '../../../fixtures/migrating/nx.js'
import { sliced } from '../../../fixtures/migrating/sliced.js'
import { textOf } from './examples.js'

const FIXTURES = { Nx: nx, 'Feature-Sliced Design': sliced }

const cellsOf = (row) =>
  row
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('\\|', '|'))

/** Each tool's section, with the rows of its tables under their first heading. */
export const SECTIONS = textOf('docs/guides/migrating.md')
  .split('\n## ')
  .slice(1)
  .map((text) => {
    const tool = text.split('\n', 1)[0]
    const tables = text.match(/(?:^\|.*\n)+/gm)?.map((table) => table.trim().split('\n').map(cellsOf)) ?? []
    const rowsUnder = (heading) => tables.flatMap(([[first], , ...rows]) => (first === heading ? rows : []))
    return {
      tool,
      files: FIXTURES[tool] ?? app,
      preamble: /^```jsx\n(.*?)^```/ms.exec(text)?.[1] ?? '',
      rules: rowsUnder('Their rule').map(([there, here]) => ({
        there: there.slice(1, -1),
        here: here.slice(1, -1),
      })),
      others: rowsUnder('Their feature').map(([, here]) => here),
    }
  })

export const COMPARED = SECTIONS.filter(({ rules }) => rules.length > 0)

export const recordOf = ({ tool }) =>
  `fixtures/migrating/answers/${tool.toLowerCase().replaceAll(' ', '-')}.txt`

/** A record has a line for each rule, and an indented one for each file that it names. */
export const answersOf = (section) =>
  new Map(
    textOf(recordOf(section))
      .split(/\n(?! )/)
      .map((entry) => entry.split('\n  '))
      .map(([there, ...files]) => [there, files]),
  )

export const offendersOf = (rule) => [...new Set(rule.evaluate().violations.map(({ file }) => file))].sort()

export function ourFiles(project, { preamble }, code) {
  const scope = { ...arch, project }
  return offendersOf(
    new Function(...Object.keys(scope), `${preamble}\nreturn ${code}`)(...Object.values(scope)),
  )
}
