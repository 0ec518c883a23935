// Opens a diagram's file, and makes the errors that point at its lines.
import { CannotCheckError } from '../../support/errors'
import { statOf } from '../../support/files'
import { lazy } from '../../support/lazy'
import { join, storedPath } from '../../support/paths'
import { printable, readText } from '../../support/text'
import type { DiagramBox, Diagram, DiagramProblem } from './diagram-model'

const readers = lazy<typeof import('./read')>('./diagrams.cjs')

const MAX_SHOWN = 10

interface OpenDiagram extends Diagram {
  /** The diagram's path from the project's root. */
  file: string
  namesOf(box: DiagramBox): string[]
  errorFor(problems: readonly DiagramProblem[]): CannotCheckError
}

/** Reads the file anew on every call, because in watch mode or an editor it changes while the process lives. */
export function openDiagram(root: string, location: string): OpenDiagram {
  const isFile = (path: string): boolean => statOf(join(root, path))?.isFile() === true
  const [, path = location, anchor] = (!isFile(location) && /^(.+)#([^/]+)$/.exec(location)) || []
  const file = storedPath(root, join(root, path))
  if (!isFile(path))
    throw new CannotCheckError(`Cannot find the diagram file ${file}. The path is relative to ${root}.`)
  const lines = readText(join(root, path)).split(/\r\n|\r|\n/)

  const describe = ({ problem, line }: DiagramProblem): string =>
    line === undefined
      ? `${file}  ${problem}`
      : `${file}:${line}  ${problem}\n> ${line} | ${printable(lines[line - 1]?.trim().replaceAll('\t', ' ').slice(0, 120) ?? '')}`
  function errorFor(problems: readonly DiagramProblem[]): CannotCheckError {
    const more = problems.length > MAX_SHOWN ? [`… and ${problems.length - MAX_SHOWN} more.`] : []
    const shown = problems.slice(0, MAX_SHOWN).map(describe)
    return new CannotCheckError(
      ['The diagram cannot be used, so nothing was checked.', ...shown, ...more].join('\n\n'),
    )
  }

  const result = readers().readDiagram(file, lines, anchor)
  if ('problem' in result) throw errorFor([result])
  return { ...result, file, errorFor }
}
