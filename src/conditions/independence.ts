import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfNone } from '../language/define/verdicts'
import type { ConditionContext } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { filesOf, type ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import { assignFiles } from '../model/layers/owners'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import {
  checkImportOptions,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'
import { forbiddenImportFinder, type ForbiddenImportFinder } from './search/layer-crossings'
import { publicEntryTest } from './search/public-entries'

/**
 * Options of `beIndependent`.
 * @example beIndependent({ through: 'index.ts' })
 */
export interface IndependenceOptions extends ImportOptions {
  /**
   * The files that the others may import, as a pattern from each slice's folder or from the project's root.
   * @example beIndependent({ through: 'index.ts' })
   */
  through?: Pattern
}

interface PeerSearch {
  /** The element that a path belongs to. */
  ownerOf(path: string): ElementModel | undefined
  /** The same, except that a file that matches `through` is public and has no owner. */
  privateOwnerOf(path: string): ElementModel | undefined
  findForbidden: ForbiddenImportFinder
}

/**
 * No slice, layer or file of the selection imports another, except `through` its public files.
 * @example expect(project.slices('src/modules/*')).toBeIndependent({ through: 'index.ts' })
 */
export function beIndependent(options: IndependenceOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('beIndependent', arguments)
  checkImportOptions('beIndependent', options, ['through'])
  const { through, transitive } = options
  const exception = through === undefined ? '' : ` except through ${describePattern(through)}`
  const description = `be independent${exception}${optionsInWords({ transitively: transitive, ...importOptionWords(options) })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    fingerprint: stopAtFingerprint(options),
    prepare(context) {
      const searches = new Map<readonly ElementModel[], PeerSearch>()
      return (element) => {
        // A single slice is checked against the other slices of its pattern.
        const siblings = element.kind === 'layer' ? element.definition.siblings : undefined
        const peers = context.peers && context.peers.length > 1 ? context.peers : siblings?.()
        if (!peers)
          throw new CannotCheckError(
            `${element.label} has nothing to be independent of. Check slices, or an array of layers.`,
          )
        const { ownerOf, privateOwnerOf, findForbidden } = remember(searches, peers, () =>
          searchAmong(context, peers, options),
        )
        const isPrivateToOther = (path: string | undefined): boolean =>
          path !== undefined &&
          ![element, undefined].includes(privateOwnerOf(path) as FileModel) &&
          (peers === context.peers || !element.covers(path))
        // With nested folders, a file is checked once, with the innermost folder that holds it.
        const isCheckedHere = ({ path }: FileModel): boolean =>
          peers !== context.peers ||
          element.kind !== 'layer' ||
          !element.definition.isNestingFolder ||
          ownerOf(path) === element
        const found = filesOf(element)
          .filter(isCheckedHere)
          .flatMap((file) => {
            unresolvedTracker(context.codebase).noteFile(file, isPrivateToOther)
            const remarkOn = (path: string | undefined): string | undefined => {
              const other = isPrivateToOther(path) ? privateOwnerOf(path!)! : undefined
              if (!other || other === privateOwnerOf(file.path)) return undefined
              return other.kind === 'layer'
                ? ` (${element.name} uses ${through ? 'a private file of ' : ''}${other.name})`
                : ''
            }
            return findForbidden(file, remarkOn)
          })
        return metIfNone(element, description, found)
      }
    },
  })
}

function searchAmong(
  { codebase }: ConditionContext,
  peers: readonly ElementModel[],
  options: IndependenceOptions,
): PeerSearch {
  const files = new Map(peers.flatMap((peer) => (peer.kind === 'file' ? [[peer.path, peer]] : [])))
  const layerOf = assignFiles(peers.filter((peer) => peer.kind === 'layer'))
  const ownerOf = (path: string): ElementModel | undefined => files.get(path) ?? layerOf(path)
  const isEntry =
    options.through === undefined ? undefined : publicEntryTest(codebase, peers, options.through)
  return {
    ownerOf,
    privateOwnerOf: (path) => (isEntry?.(path, ownerOf(path)) ? undefined : ownerOf(path)),
    findForbidden: forbiddenImportFinder(peers.flatMap(filesOf), options),
  }
}
