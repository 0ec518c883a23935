import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import type { ConditionContext } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
import type { Layer } from '../language/subjects/layer'
import { filesOf, type ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import { assignFiles } from '../model/layers/owners'
import { referencesOfFile } from '../model/names/references'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import {
  checkImportOptions,
  countedReferences,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'
import { detourFinder, type DetourFinder } from './search/detour-findings'
import { publicEntryTest } from './search/public-entries'
import { referenceFinding } from './search/reference-findings'

/**
 * Options of `beIndependent`.
 * @example beIndependent({ through: 'index.ts' })
 */
export interface IndependenceOptions extends ImportOptions {
  /** The public entries, which the others may import: a pattern from each slice's folder, or from the root. */
  through?: Pattern
}

/** Gives the element whose inside a path is: nothing for a public entry, or a path of no element. */
type InsideOf = (path: string) => ElementModel | undefined

/**
 * It imports none of the other slices, layers or files of its selection, except through their public entries.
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
      const byPeers = new Map<readonly ElementModel[], [InsideOf, InsideOf, DetourFinder]>()
      return (element) => {
        // One slice on its own is judged against the other slices of its pattern.
        const siblings = element.kind === 'layer' ? element.definition.siblings : undefined
        const peers = context.peers && context.peers.length > 1 ? context.peers : siblings?.()
        if (!peers)
          throw new CannotCheckError(
            `${element.label} has nothing to be independent of. Check slices, or an array of layers.`,
          )
        const [ownerOf, insideOf, findDetours] = remember(
          byPeers,
          peers,
          (): [InsideOf, InsideOf, DetourFinder] => {
            const owners = ownersAmong(peers)
            return [
              owners,
              insides(context, peers, owners, through),
              detourFinder(peers.flatMap(filesOf), options),
            ]
          },
        )
        const isForeign = (path: string | undefined): boolean =>
          path !== undefined &&
          ![element, undefined].includes(insideOf(path) as FileModel) &&
          (peers === context.peers || !element.covers(path))
        // A file of a folder inside this one is judged once, with that folder.
        const isJudgedHere = ({ path }: FileModel): boolean =>
          peers !== context.peers ||
          element.kind !== 'layer' ||
          !element.definition.isNestingFolder ||
          ownerOf(path) === element
        const found = filesOf(element)
          .filter(isJudgedHere)
          .flatMap((file) => {
            unresolvedTracker(context.codebase).noteFile(file, isForeign)
            const remarkOn = (path: string | undefined): string | undefined => {
              const other = isForeign(path) ? insideOf(path!)! : undefined
              if (!other || other === insideOf(file.path)) return undefined
              return other.kind === 'layer'
                ? ` (${element.name} uses ${through ? 'the inside of ' : ''}${other.name})`
                : ''
            }
            return countedReferences(
              referencesOfFile(file, (target) => remarkOn(target.file) !== undefined),
              options,
            )
              .map((reference) => referenceFinding(reference, { remark: remarkOn(reference.target.file) }))
              .concat(findDetours(file, ({ path }) => remarkOn(path)))
          })
        return verdictFrom(element, description, false, found)
      }
    },
  })
}

function ownersAmong(peers: readonly ElementModel[]): InsideOf {
  const files = new Map(peers.flatMap((peer) => (peer.kind === 'file' ? [[peer.path, peer]] : [])))
  const layerOf = assignFiles(peers.filter((peer) => peer.kind === 'layer'))
  return (path) => files.get(path) ?? layerOf(path)
}

function insides(
  { codebase }: ConditionContext,
  peers: readonly ElementModel[],
  ownerOf: InsideOf,
  through: Pattern | undefined,
): InsideOf {
  if (through === undefined) return ownerOf
  const isEntry = publicEntryTest(codebase, peers, through)
  return (path) => (isEntry(path, ownerOf(path)) ? undefined : ownerOf(path))
}
