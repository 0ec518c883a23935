// The picture as one HTML file, without scripts or network requests. Clicking a group or an arrow sets the URL's
// fragment, and CSS `:target` rules show its details.
import { plural } from '../../support/text'
import { COLOURS, escapeXml, labelOf, toneOf, type Picture, type PictureArrow } from './picture'
import { asSvg } from './svg'

const STYLE = `
* { box-sizing: border-box }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) minmax(20rem, 27%); font: 14px system-ui, sans-serif; color: #0f172a; background: #fff }
header { grid-column: 1 / 3; display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; align-items: baseline; padding: .6rem 1rem; border-bottom: 1px solid #cbd5e1 }
h1, h2 { font-size: 1rem; margin: 0; overflow-wrap: anywhere }
h3 { font-size: .85rem; margin: 1rem 0 .3rem }
main, aside { overflow: auto }
aside { border-left: 1px solid #cbd5e1 }
svg { display: block; margin: auto }
body:has(#fit:checked) svg { max-width: 100%; height: auto }
section { display: none; padding: 1rem }
section:target, aside:not(:has(:target)) #start { display: block }
ul { list-style: none; margin: 0; padding: 0 }
li { padding: .25rem 0; border-top: 1px solid #e2e8f0; overflow-wrap: anywhere }
code { font-size: 12px }
small { color: #475569 }
mark { background: #dbeafe; font-size: 12px }
a { color: inherit }
li.upward a { color: ${COLOURS.upward} }
body:has(#faint:checked) .arrow:not(.upward) { opacity: .2; --line: hidden }
.arrow:hover, .arrow:focus { opacity: 1 !important; --line: visible !important }
.arrow:hover .line, .arrow:focus .line { stroke-width: 3.5 }
.steps .line { visibility: var(--line, visible); pointer-events: none }
.group:hover rect { fill: #dbeafe }
table { display: none; border-collapse: collapse; margin: 1rem auto; font-size: 12px }
body:has(#matrix:checked) table { display: table }
body:has(#matrix:checked) svg { display: none }
caption { caption-side: bottom; padding: .5rem; color: #475569 }
th { font-weight: 500; text-align: right; padding: .2rem .4rem; white-space: nowrap }
thead th { writing-mode: vertical-rl; padding: .4rem 0 }
th a, td a { display: block; text-decoration: none }
td { border: 1px solid #e2e8f0; min-width: 2rem; padding: 0; line-height: 1.9; text-align: center }
td.self { background: #cbd5e1 }
td.cycle { background: #fef3c7 }
td.upward { background: #fecaca; font-weight: 600 }
td.frozen a { text-decoration: underline dashed }`

/** CSS that fades all arrows but the selected ones. Overlapping faded lines would look dark, so those are hidden. */
function focusRules({ groups, arrows }: Picture): string {
  const ids = [...groups.map((_, at) => `g${at}`), ...arrows.map((_, at) => `a${at}`)]
  const shown = ids.map((id) => `html:has(#${id}:target) body .arrow.${id}`)
  const outlined = groups.map((_, at) => `body:has(#g${at}:target) .group[href="#g${at}"] rect`)
  return `body:has(section:target) .arrow { opacity: .12 !important; --line: hidden !important }\n${shown.join(',')} { opacity: 1 !important; --line: visible !important }\n${outlined.join(',')} { fill: #bfdbfe }`
}

export async function asPage(picture: Picture): Promise<string> {
  const { title, groups, arrows } = picture
  const groupLink = (at: number): string => `<a href="#g${at}">${escapeXml(groups[at]!.name)}</a>`
  const indexes = new Map(arrows.map((arrow, at) => [arrow, at]))

  const arrowList = (heading: string, wanted: (arrow: PictureArrow) => boolean): string => {
    const items = arrows
      .filter(wanted)
      .sort((a, b) => b.imports.length - a.imports.length)
      .map(
        (arrow) =>
          `<li class="${toneOf(arrow)}"><a href="#a${indexes.get(arrow)}">${escapeXml(`${groups[arrow.from]!.name} → ${groups[arrow.to]!.name}`)}</a> <small>${labelOf(arrow)}</small></li>`,
      )
    return items.length > 0 ? `<h3>${heading}</h3><ul>${items.join('')}</ul>` : ''
  }

  const section = (id: string, heading: string, summary: string, body: string): string =>
    `<section id="${id}"><h2>${heading}</h2><p>${summary} · <a href="#">show all</a></p>${body}</section>`

  const importItem = ({
    file,
    line,
    column,
    target,
    typeOnly,
    frozenIn,
  }: PictureArrow['imports'][number]): string =>
    `<li><code>${escapeXml(file)}:${line}:${column}<br>→ ${escapeXml(target)}</code>${typeOnly ? ' <small>type</small>' : ''}${frozenIn.length > 0 ? ` <mark>frozen: ${escapeXml(frozenIn.join(', '))}</mark>` : ''}</li>`

  const byEnds = new Map(arrows.map((arrow) => [`${arrow.from} ${arrow.to}`, arrow]))
  const cell = (from: number, to: number): string => {
    const arrow = byEnds.get(`${from} ${to}`)
    if (!arrow) return from === to ? '<td class="self">' : '<td>'
    return `<td class="${toneOf(arrow)}${arrow.frozen > 0 ? ' frozen' : ''}"><a href="#a${indexes.get(arrow)}">${arrow.imports.length}</a>`
  }
  const toggle = (id: string, words: string, isOn: boolean): string =>
    `<label><input type="checkbox" id="${id}"${isOn ? ' checked' : ''}> ${words}</label>`
  const count = (of: (arrow: PictureArrow) => number): number =>
    arrows.reduce((sum, arrow) => sum + of(arrow), 0)
  const upward = count((arrow) => (arrow.from > arrow.to ? arrow.imports.length : 0))

  return [
    '<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeXml(title)}</title><style>${STYLE}\n${focusRules(picture)}</style>`,
    `<header><h1>${escapeXml(title)}</h1><span>${plural(groups.length, 'group')}, ${plural(
      count((arrow) => arrow.imports.length),
      'import',
    )} between them, ${upward} closing a cycle, ${count((arrow) => arrow.frozen)} frozen</span>`,
    upward > 0 ? toggle('faint', 'Fade all but the red arrows', false) : '',
    toggle('fit', 'Fit the width', true),
    toggle('matrix', 'As a matrix', false),
    `</header><main>${await asSvg(picture, true)}`,
    `<table><caption>A row imports a column. Red, below the diagonal, closes a cycle; yellow is in a cycle; underlined has frozen violations.</caption>`,
    `<thead><tr><th>${groups.map((_, at) => `<th scope="col">${groupLink(at)}`).join('')}<tbody>`,
    ...groups.map(
      (_, from) =>
        `<tr><th scope="row">${groupLink(from)}${[...groups.keys()].map((to) => cell(from, to)).join('')}`,
    ),
    '</table></main><aside>',
    `<section id="start"><h2>Choose an arrow or a group</h2><p>${upward > 0 ? 'The groups are ordered so that few imports point back. Those are red, and removing them would end every cycle between groups.' : 'There is no cycle between these groups.'}</p>${arrowList('Closing a cycle', ({ from, to }) => from > to)}</section>`,
    ...groups.map(({ name, files }, at) =>
      section(
        `g${at}`,
        escapeXml(name),
        plural(files, 'file'),
        arrowList('Imports', ({ from }) => from === at) + arrowList('Is imported', ({ to }) => to === at),
      ),
    ),
    ...arrows.map((arrow, at) =>
      section(
        `a${at}`,
        `${groupLink(arrow.from)} → ${groupLink(arrow.to)}`,
        `Imports: ${labelOf(arrow)}`,
        `<ul>${arrow.imports.map(importItem).join('')}</ul>`,
      ),
    ),
    '</aside></html>',
  ].join('\n')
}
