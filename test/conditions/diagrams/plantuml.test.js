import { expect, test } from 'vitest'
import { arrowReader, SAVED_AS, withoutLines } from '../../support/samples/diagrams.js'
import { failure } from '../../support/project.js'

const read = arrowReader()
const diagram = (body) => read('a.puml', `@startuml\n${body}\n@enduml\n`)

const DECORATED = String.raw`Prose before it: [ui] --> [data]
@startuml shop
!theme plain
title The shop: [ui] --> [data]
left to right direction
skinparam componentStyle rectangle
skinparam component {
  BackgroundColor<<core>> LightBlue
}
<style>
  arrow { LineColor gray }
</style>
hide stereotype
' [ui] --> [data]
/' [ui] --> [data]
   [data] --> [ui] '/
package "What people see" #eee {
  [User interface] <<..ui..>> as ui #LightGreen
}
component "services\nand jobs" as s <<core>>
database data [
  The <b>tables</b>
]
note right of s : it's [data] --> [ui]
note top of ui
  [ui] --> [data]
end note
note "Ask first" as N
N .. data
ui --> s : calls /' on every click '/
data <.up. s
legend right
  [ui] --> [data]
endlegend
@enduml
@startuml
[data] --> [ui]
@enduml
`

test('only the arrows of the first diagram count, each on its own line', () => {
  expect(read('a.puml', DECORATED)).toEqual(['30 ui>services', '31 services>data'])
  expect(read('design.txt', DECORATED)).toEqual(['30 ui>services', '31 services>data'])
})

test.each(Object.keys(SAVED_AS))('it is read alike with %s', (name) => {
  expect(read('a.puml', SAVED_AS[name](DECORATED))).toEqual(read('a.puml', DECORATED))
})

test.each(
  `[ui]->[data]
  [ui] ...> [data] : reads <--
  [ui] ==>> [data]
  [ui] ~~|> [data]
  [ui] -down-> [data]
  [ui] -L-> [data]
  [ui] -[#red,dashed]-> [data]
  [ui] -[thickness=2]right-> [data]
  [ui] .up[#0f0].> [data]
  [ui] *--> [data]
  [ui] o--> [data]
  [ui] "1" --> "many" [data]
  [ui] --> [data] #line:red;line.bold <<use>> : reads
  [ui] --> [data] ' for now
  [ui] -u[norank]> [data]
  [data] <--o [ui] : reads
  [data] <- [ui]
  [data] <|.. [ui]
  [data] <-left- [ui]
  ui..>data
  ui-up->data
  "ui" --> () data
  :ui: --> (data)`.split(/\n */),
)('%s is an arrow', (line) => {
  expect(diagram(`[services]\n${line}`)).toEqual(['3 ui>data'])
})

test.each([
  '[ui] as a\na --> [data]',
  'a --> [data]\ncomponent [ui] as a',
  'COMPONENT ui AS a\na --> [data]',
  'node a as "ui"\n[a] --> [data]',
  'a as [ui]\na --> [data]',
  'rectangle "**ui**" <<web>> as a $tag [[docs/ui.md]] #pink\na --> [data]',
  'card a as "ui\nand forms"\na --> [data]',
  '[Web pages] as ui\n[Web pages] --> [data]',
  'package front\n{\n[ui]\n}\nfront.ui --> [data]',
  'together {\nframe {\n[ui]\n}\n}\n[ui] --> \\\n[data]',
  'package @shop/front-end {\n[ui]\n}\n[ui] --> [data]',
  'package ui {\n}\npackage data {}\nui --> data',
  '[ui] --> [data]\n[data] -[hidden]-> [ui]\n[ui] -[hidden]- [services]',
])('%j has one arrow', (body) => {
  expect(withoutLines(diagram(`[services]\n${body}`))).toEqual(['ui>data'])
})

test('a component is not the package that has its name for a title', () => {
  const body = 'package "data" as p {\n[services]\n}\n[ui] --> [data]\n[data] --> p'
  expect(diagram(body)).toEqual(['5 ui>data', '6 data>the group data'])
})

test('two heads point both ways', () => {
  expect(withoutLines(diagram('[services]\n[ui] <--> [data]'))).toEqual(['data>ui', 'ui>data'])
})

test.each([
  ['[ui] -- [data]', 'no arrowhead'],
  ['[ui] --( [data]', 'no arrowhead'],
  ['[ui] --> [services] --> [data]', 'not understood'],
  ['[ui] --> [services], [data]', 'not understood'],
  ['[ui] > [data]', 'not understood'],
  ['[ui] -->', 'not understood'],
  ['ui', 'not understood'],
  ['class ui', 'not understood'],
  ['remove ui', 'not understood'],
  ['hide ui', 'not understood'],
  ['}', 'not understood'],
  ['!include arrows.puml', 'preprocessor is not run'],
  ['package core {', 'never closed'],
  ['note left of ui', 'never closed'],
  ["/' to do", 'never closed'],
])('%s is refused with its line', (line, problem) => {
  const message = failure(() => diagram(`[ui] --> [services]\n${line}\n[services] --> [data]`))
  expect(message).toMatch(new RegExp(`a.puml:3  .*${problem}`))
  expect(message).toContain(`> 3 | ${line}`)
})
