// A diagram's file, and the refusals that point into it.
import { CannotCheckError } from '../../support/errors'
import { statOf } from '../../support/files'
import { lazy } from '../../support/lazy'
import { join, storedPath } from '../../support/paths'
import { printable, readText } from '../../support/text'
import type { DiagramBox, Diagram, DiagramProblem } from './diagram-model'

const readers = lazy<typeof import('./read')>('./diagrams.cjs')

const MOST_SHOWN = 10

interface OpenDiagram extends Diagram {
  /** From the project's root. */
  file: string
  namesOf(box: DiagramBox): string[]
  refusal(problems: readonly DiagramProblem[]): CannotCheckError
}

/** The file is read each time: a process may live through many edits. */
export function openDiagram(root: string, location: string): OpenDiagram {
  const isFile = (path: string): boolean => statOf(join(root, path))?.isFile() === true
  const [, path = location, anchor] = (!isFile(location) && /^(.+)#([^/]+)$/.exec(location)) || []
  const file = storedPath(root, join(root, path))
  if (!isFile(path)) throw new CannotCheckError(`There is no diagram ${file}. Its path starts from ${root}.`)
  const lines = readText(join(root, path)).split(/\r\n|\r|\n/)

  const describe = ({ problem, line }: DiagramProblem): string =>
    line === undefined
      ? `${file}  ${problem}`
      : `${file}:${line}  ${problem}\n> ${line} | ${printable(lines[line - 1]?.trim().replaceAll('\t', ' ').slice(0, 120) ?? '')}`
  function refusal(problems: readonly DiagramProblem[]): CannotCheckError {
    const more = problems.length > MOST_SHOWN ? [`… and ${problems.length - MOST_SHOWN} more.`] : []
    const shown = problems.slice(0, MOST_SHOWN).map(describe)
    return new CannotCheckError(['The diagram cannot be followed.', ...shown, ...more].join('\n\n'))
  }

  const reading = readers().readDiagram(file, lines, anchor)
  if ('problem' in reading) throw refusal([reading])
  return { ...reading, file, refusal }
}
