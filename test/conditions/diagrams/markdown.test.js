import { expect, test } from 'vitest'
import { arrowReader, SAVED_AS, withoutLines } from '../../support/samples/diagrams.js'
import { failure } from '../../support/project.js'

const read = arrowReader(['ui', 'data'])
const fenced = (body, fence = '```', info = 'mermaid') => `${fence}${info}\n${body}\n${fence}\n`
const RIGHT = fenced('graph TD\nui --> data')
const WRONG = fenced('graph TD\ndata --> ui')

test.each([
  ['the first of two', `# Shop\n\n${RIGHT}${WRONG}`, 5],
  ['after other code', fenced('a --> b', '```', 'sh') + RIGHT, 6],
  ['after another kind of chart', fenced('%% flow\nsequenceDiagram\nui->>data: hi') + RIGHT, 8],
  ['after an example of Markdown', fenced(WRONG, '````', 'md') + RIGHT, 10],
  ['after one that is commented out', `<!--\n${WRONG}-->\n${RIGHT}`, 9],
  ['after a comment, and a fence in a sentence', `<!-- toc -->\n\`\`\`mermaid\`\`\` is drawn.\n${RIGHT}`, 5],
  ['between tildes, with attributes', fenced('graph TD\nui --> data', '~~~', ' Mermaid title="Layers"'), 3],
  ['between colons', fenced('graph TD\nui --> data', ':::', ' mermaid'), 3],
  [
    'in a list',
    `1. Layers:\n\n${fenced('---\ntitle: x\n---\ngraph TD\nui --> data').replace(/^/gm, '   ')}`,
    8,
  ],
  ['in a quotation', RIGHT.replace(/^/gm, '> '), 3],
  ['never closed', '```mermaid\ngraph TD\nui --> data', 3],
  ['in PlantUML', `Text\n${fenced('@startuml\n[ui] --> [data]\n@enduml', '```', 'plantuml')}`, 4],
])("a page's chart is found: %s", (_, page, line) => {
  expect(read('README.md', page)).toEqual([`${line} ui>data`])
  for (const save of Object.values(SAVED_AS))
    expect(read('README.md', save(page))).toEqual([`${line} ui>data`])
})

test('an anchor picks the chart of a section', () => {
  const page = `# Shop\n${WRONG}## The layers, in short\n### Picture\n${RIGHT}## Empty\n## Last\n${WRONG}`
  expect(read('README.md#the-layers-in-short', page)).toEqual(['10 ui>data'])
  expect(failure(() => read('README.md#empty', page))).toContain('README.md:12  This section has no')
  expect(failure(() => read('README.md#layers', page))).toContain(
    'no heading #layers. It has #shop, #the-layers',
  )
})

test.each([
  ['Layers\n------', 'layers'],
  ['The layers\n===', 'the-layers'],
  ['## 🏗️ Layers', '-layers'],
  ['## 🏗️ Layers', 'layers'],
  ['## [Layers](docs/layers.md) &amp; _rules_ of `<App>`', 'layers--rules-of-app'],
  ['## Shop', 'shop-1'],
  ['## Schichten und Abhängigkeiten', 'schichten-und-abh%C3%A4ngigkeiten'],
  ['## The Layers ##', 'The Layers'],
  ['## Picture {#layers}', 'layers'],
  ['## <a name="layers"></a> Picture', 'layers'],
  ['<a id="layers"></a>\n\n## Picture\n### Closer', 'layers'],
  ['<a id="layers"></a>', 'layers'],
  ['<h2 align="center">Layers</h2>', 'layers'],
])('the heading %j has the anchor #%s', (heading, anchor) => {
  const page = `---\ntitle: layers\n---\n# Shop\n${WRONG}\n${heading}\n\n${RIGHT}`
  expect(withoutLines(read(`README.md#${anchor}`, page))).toEqual(['ui>data'])
})

test('an underlined heading ends the section before it, and a rule after a list does not', () => {
  expect(failure(() => read('README.md#a', `## A\n\nB\n---\n${WRONG}`))).toContain('This section has no')
  expect(read('README.md#a', `## A\n- b\n---\n\n---\n${RIGHT}`)).toEqual(['8 ui>data'])
})

test('a page without a chart is refused, and so is a misspelt first chart', () => {
  expect(failure(() => read('README.md', 'graph TD\nui --> data'))).toContain(
    'The file has no ```mermaid block',
  )
  expect(failure(() => read('README.md', fenced('flowchrt TD\nui --> data') + RIGHT))).toContain(
    'README.md:2 ',
  )
})
