// The picture as source for Mermaid and for Graphviz, which lay it out themselves.
import { COLOURS, labelOf, toneOf, type Picture } from './picture'

export function asMermaid({ groups, arrows }: Picture): string {
  // Mermaid interprets HTML, Markdown and its own syntax even inside quotes. An entity is always shown as text.
  const escape = (name: string): string =>
    name.replace(/[^\p{L}\p{N} ./-]/gu, (character) => `#${character.codePointAt(0)};`)
  const styles = (['cycle', 'upward'] as const).flatMap((tone) => {
    const indexes = arrows.flatMap((arrow, at) => (toneOf(arrow) === tone ? at : []))
    return indexes.length > 0 ? `  linkStyle ${indexes.join(',')} stroke:${COLOURS[tone]}` : []
  })
  return [
    'flowchart TD',
    ...groups.map(({ name }, at) => `  g${at}["${escape(name)}"]`),
    ...arrows.map(
      (arrow) => `  g${arrow.from} ${arrow.frozen > 0 ? '-.->' : '-->'}|"${labelOf(arrow)}"| g${arrow.to}`,
    ),
    ...styles,
  ].join('\n')
}

export function asDot({ groups, arrows }: Picture): string {
  const escape = (name: string): string => name.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')
  return [
    'digraph imports {',
    '  node [shape=box, style=rounded, fontname=Helvetica]',
    '  edge [fontname=Helvetica, fontsize=10]',
    ...groups.map(({ name }, at) => `  g${at} [label="${escape(name)}"]`),
    ...arrows.map((arrow) => {
      const marks = `${arrow.frozen > 0 ? ', style=dashed' : ''}${arrow.from > arrow.to ? ', constraint=false' : ''}`
      return `  g${arrow.from} -> g${arrow.to} [label="${labelOf(arrow)}", color="${COLOURS[toneOf(arrow)]}"${marks}]`
    }),
    '}',
  ].join('\n')
}
