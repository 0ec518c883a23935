// Turns nodes of the user's own ts-morph project into subjects, as in `expect(sourceFile).toHaveNamedExport('a')`.
// The project's texts are scanned like any other source, and each node is mapped to its element by position.
import {
  diskPathOfNode,
  nameRangeOfNode,
  requestForNode,
  rootOfNode,
  sourceFileOf,
  type MorphNode,
} from '../../checker/user-nodes'
import { currentSnapshot } from '../../loader/load'
import { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { FileModel } from '../../model/file'
import { CannotCheckError } from '../../support/errors'
import { storedPath } from '../../support/paths'
import type { Position } from '../../support/text'
import { describeValue } from '../arguments/brand'
import { declarationSubject, fileSubject } from './file-and-declaration'
import type { Subject } from './subject'

const codebases = new WeakMap<object, Codebase>()

const comparePositions = (a: Position, b: Position): number => a.line - b.line || a.column - b.column

function assertPresent(node: MorphNode): void {
  if (node.wasForgotten())
    throw new CannotCheckError('This ts-morph node was removed or forgotten, so it cannot be checked.')
}

/** Rescans each ts-morph project at most once per call, however many of its nodes are passed. */
export function fromUserNodes(nodes: readonly MorphNode[]): Subject[] {
  const refreshed = new Set<object>()
  return nodes.map((node) => {
    assertPresent(node)
    const source = sourceFileOf(node)
    const project = source.getProject()
    const path = diskPathOfNode(source)
    if (!refreshed.has(project) || !codebases.get(project)!.fileAt(path)) {
      const { request, nodes: sources } = requestForNode(source)
      const known = codebases.get(project)
      const snapshot = currentSnapshot(request, known?.snapshot)
      const canReuse =
        snapshot === known?.snapshot &&
        [...sources].every(([key, each]) => known.user!.nodes.get(key) === each)
      if (!canReuse) codebases.set(project, new Codebase(snapshot, { user: { nodes: sources } }))
      refreshed.add(project)
    }
    const file = codebases.get(project)!.fileAt(path)
    if (!file) throw new CannotCheckError(`${path} is not a JavaScript or TypeScript source of its project.`)
    return node.getKindName() === 'SourceFile'
      ? fileSubject(file)
      : declarationSubject(declarationFor(node, file))
  })
}

function declarationFor(node: MorphNode, file: FileModel): DeclarationModel {
  const range = nameRangeOfNode(node)
  const inside = file.declarations.filter(
    (each) =>
      range && each && comparePositions(each, range.from) >= 0 && comparePositions(each, range.to) < 0,
  ) as DeclarationModel[]
  const isParameter = node.getKindName() === 'Parameter'
  const [found] = inside.filter((each) => (each.kind === 'parameter') === isParameter).sort(comparePositions)
  if (found) return found
  throw new CannotCheckError(
    `Expected a source file, or a declaration in a module, a namespace or a class, but got ${describeValue(node)} in ${file.path}.`,
  )
}

export function describeUserNode(node: MorphNode): string {
  assertPresent(node)
  const source = sourceFileOf(node)
  const name = (node as { getName?(): string | undefined }).getName?.()
  return name ?? storedPath(rootOfNode(source), diskPathOfNode(source))
}
