import type { Condition, Context, Element } from '../language/rules/contracts'
import type { ProjectFile } from '../model/file'
import { filesOf } from '../language/rules/judging'
import { assignFiles, type Layer } from '../model/layer'
import { referencesOfFile } from '../model/names/references'
import { remember, toArray } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { rejectUnknownOptions } from '../loader/options'
import { describePattern, isExclusion, type Pattern } from '../support/pattern'
import { defineCondition, verdictFrom } from '../language/rules/define'
import { referenceFinding } from './search/reference-findings'
import { optionsInWords } from '../language/rules/wording'
import { rejectExtra } from '../language/subjects/subject'
import { detourFinder, type DetourFinder, type DetourOptions } from './search/detour-findings'

/**
 * Options of `beIndependent`.
 * @example beIndependent({ through: 'index.ts' })
 */
export interface IndependenceOptions extends DetourOptions {
  /** The public entries, which the others may import: a pattern from each slice's folder, or from the root. */
  through?: Pattern
}

/** Gives the element whose inside a path is: nothing for a public entry, or a path of no element. */
type InsideOf = (path: string) => Element | undefined

/**
 * It imports none of the other slices, layers or files of its selection, except through their public entries.
 * @example expect(project.slices('src/modules/*')).toBeIndependent({ through: 'index.ts' })
 */
export function beIndependent(options: IndependenceOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('beIndependent', arguments)
  rejectUnknownOptions('beIndependent', options, ['through'], ['ignoreTypes', 'transitive'])
  const { through, ignoreTypes, transitive } = options
  const exception = through === undefined ? '' : ` except through ${describePattern(through)}`
  const description = `be independent${exception}${optionsInWords({ transitively: transitive, 'ignoring types': ignoreTypes })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    prepare(context) {
      const byPeers = new Map<readonly Element[], [InsideOf, DetourFinder]>()
      return (element) => {
        // One slice on its own is judged against the other slices of its pattern.
        const siblings = element.kind === 'layer' ? element.parts.siblings : undefined
        const peers = context.peers && context.peers.length > 1 ? context.peers : siblings?.()
        if (!peers)
          throw new CannotCheckError(
            `${element.label} has nothing to be independent of. Check slices, or an array of layers.`,
          )
        const [insideOf, findDetours] = remember(byPeers, peers, (): [InsideOf, DetourFinder] => [
          insides(context, peers, through),
          detourFinder(peers.flatMap(filesOf), options),
        ])
        const isForeign = (path: string | undefined): boolean =>
          path !== undefined &&
          ![element, undefined].includes(insideOf(path) as ProjectFile) &&
          (peers === context.peers || !element.covers(path))
        const found = filesOf(element).flatMap((file) => {
          context.codebase.unresolved.meet(file, isForeign)
          const remarkOn = (path: string | undefined): string | undefined => {
            const other = isForeign(path) ? insideOf(path!)! : undefined
            if (!other || other === insideOf(file.path)) return undefined
            return other.kind === 'layer'
              ? ` (${element.name} uses ${through ? 'the inside of ' : ''}${other.name})`
              : ''
          }
          return referencesOfFile(file, (target) => remarkOn(target.file) !== undefined)
            .filter(({ typeOnly }) => !(ignoreTypes && typeOnly))
            .map((reference) => referenceFinding(reference, { remark: remarkOn(reference.target.file) }))
            .concat(findDetours(file, ({ path }) => remarkOn(path)))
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

  // An exclusion that fits from either place holds, or the path from the root would slip past every one.
  const parts = toArray(through)
  const fromEither = (pattern: Pattern): ((path: string, owner: Element | undefined) => boolean) => {
    const matches = codebase.compile(pattern)
    return (path, owner) =>
      matches(path) || (owner?.kind === 'layer' && matches(path.slice(owner.parts.folder.length + 1)))
  }
  const isNamed = fromEither(
    parts.every(isExclusion) && parts.length > 0 ? '**' : parts.filter((part) => !isExclusion(part)),
  )
  const isPrivate = fromEither(parts.filter(isExclusion).map((part) => part.slice(1)))
  const isEntry = (path: string, owner: Element | undefined): boolean =>
    isNamed(path, owner) && !isPrivate(path, owner)
  const entries = peers.flatMap((peer) => filesOf(peer).map(({ path }) => isEntry(path, peer)))
  if (!entries.includes(true)) {
    throw new CannotCheckError(
      `through: ${describePattern(through)} matches no file in any of the slices, from their folders or from ${codebase.root}.`,
    )
  }
  if (!entries.includes(false) && isNamed('any/file/at.all', undefined))
    throw new CannotCheckError(
      `through: ${describePattern(through)} makes every file an entry, so nothing was checked.`,
    )
  return (path) => (isEntry(path, ownerOf(path)) ? undefined : ownerOf(path))
}
