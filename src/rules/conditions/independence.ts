import type { Condition, Context, Element } from '../../model/contracts'
import type { ProjectFile } from '../../model/file'
import { filesOf } from '../../model/judging'
import { assignFiles, type Layer } from '../../model/layer'
import { referencesOfFile } from '../../model/references'
import { remember } from '../../source/collections'
import { CannotCheckError } from '../../source/errors'
import { rejectUnknownOptions } from '../../source/options'
import { describePattern, type Pattern } from '../../source/pattern'
import { defineCondition, verdictFrom } from '../condition'
import { referenceFinding } from '../reference-findings'
import { optionsInWords } from '../wording'

/**
 * Options of `beIndependent`.
 * @example beIndependent({ through: 'index.ts' })
 */
export interface IndependenceOptions {
  /** The public entries, which the others may import: a pattern from each slice's folder, or from the root. */
  through?: Pattern
  /** Skip type-only imports. */
  ignoreTypes?: boolean
}

/** Gives the element whose inside a path is: nothing for a public entry, or a path of no element. */
type InsideOf = (path: string) => Element | undefined

/**
 * It imports none of the other slices, layers or files of its selection, except through their public entries.
 * @example expect(project.slices('src/modules/*')).toBeIndependent({ through: 'index.ts' })
 */
export function beIndependent(options: IndependenceOptions = {}): Condition<ProjectFile | Layer> {
  rejectUnknownOptions('beIndependent', options, ['through', 'ignoreTypes'])
  const { through, ignoreTypes } = options
  const exception = through === undefined ? '' : ` except through ${describePattern(through)}`
  const description = `be independent${exception}${optionsInWords({ 'ignoring types': ignoreTypes })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    prepare(context) {
      const byPeers = new Map<readonly Element[], InsideOf>()
      return (element) => {
        // One slice on its own is judged against the other slices of its pattern.
        const siblings = element.kind === 'layer' ? element.parts.siblings : undefined
        const peers = context.peers && context.peers.length > 1 ? context.peers : siblings?.()
        if (!peers)
          throw new CannotCheckError(
            `${element.label} has nothing to be independent of. Check slices, or an array of layers.`,
          )
        const insideOf = remember(byPeers, peers, () => insides(context, peers, through))
        const isForeign = (path: string | undefined): boolean =>
          path !== undefined &&
          ![element, undefined].includes(insideOf(path) as ProjectFile) &&
          (peers === context.peers || !element.covers(path))
        const found = filesOf(element).flatMap((file) => {
          context.codebase.unresolved.meet(file)
          return referencesOfFile(
            file,
            (target) => isForeign(target.file) && insideOf(target.file!) !== insideOf(file.path),
          )
            .filter(({ typeOnly }) => !(ignoreTypes && typeOnly))
            .map((reference) => {
              const other = insideOf(reference.target.file!)!
              const remark =
                other.kind === 'layer'
                  ? ` (${element.name} uses ${through ? 'the inside of ' : ''}${other.name})`
                  : ''
              return referenceFinding(reference, { remark })
            })
        })
        return verdictFrom(element, description, false, found)
      }
    },
  })
}

function insides({ codebase }: Context, peers: readonly Element[], through: Pattern | undefined): InsideOf {
  const files = new Map(peers.flatMap((peer) => (peer.kind === 'file' ? [[peer.path, peer]] : [])))
  const layerOf = assignFiles(peers.filter((peer) => peer.kind === 'layer'))
  const ownerOf = (path: string): Element | undefined => files.get(path) ?? layerOf(path)
  if (through === undefined) return ownerOf

  const matches = codebase.compile(through)
  const isEntry = (path: string, owner: Element | undefined): boolean =>
    matches(path) || (owner?.kind === 'layer' && matches(path.slice(owner.parts.folder.length + 1)))
  if (!peers.some((peer) => filesOf(peer).some(({ path }) => isEntry(path, peer)))) {
    throw new CannotCheckError(
      `through: ${describePattern(through)} matches no file in any of the slices, from their folders or from ${codebase.root}.`,
    )
  }
  return (path) => (isEntry(path, ownerOf(path)) ? undefined : ownerOf(path))
}
