// Finds the entries that a package.json names, and traces each from build output back to its source.
import type { EntryPoint } from '../../facts/entry-points'
import { firstOf } from '../../support/collections'
import type { Manifest } from '../../support/json'
import {
  ancestors,
  basename,
  child,
  dirname,
  isRelative,
  isSourceFile,
  isWithin,
  join,
  relative,
} from '../../support/paths'
import { candidateTargets } from '../resolve/importer'
import { CODE_SUFFIX } from '../resolve/file-lookup'
import type { LocalPackage } from '../resolve/local-package'
import { hasSubpaths } from '../resolve/manifests/package-map'
import type { Resolver } from '../resolve/resolver'
import type { FileList } from '../detect/file-list'
import { targetsOfScript } from './scripts'

/** Every string in a JSON value, however deep. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value ? Object.values(value).flatMap(stringsIn) : []
}

/** If a field names a built file whose source is not found, its entry has `missingSource` and no `path`. */
export function manifestEntries(manifest: Manifest, resolver: Resolver, files: FileList): EntryPoint[] {
  const { json, folder } = manifest
  const local = resolver.localPackage(manifest)
  const { exports } = json
  const subpaths = Object.entries(hasSubpaths(exports) ? exports : {})
  const entriesFor = (kind: EntryPoint['kind'], targets: readonly string[]): EntryPoint[] => {
    const paths = targets.flatMap((target) => local.sourceOf(target) ?? [])
    const untraced =
      paths.length === 0 && targets.find((each) => isSourceFile(each) && !/node_modules/.test(each))
    return untraced
      ? [{ kind, missingSource: { manifest: child(folder, 'package.json'), target: untraced } }]
      : paths.map((path) => ({ kind, path }))
  }
  const entriesForPattern = (key: string, target: string): EntryPoint[] =>
    sourcesOfPattern(local, files.under(folder).filter(isSourceFile), target)
      .filter(({ star }) => candidateTargets(json, key.replace('*', star), local.importer).length > 0)
      .map(({ path }) => ({ kind: 'export', path }))

  return [
    ...entriesFor('export', stringsIn([json.main, json.module, hasSubpaths(exports) ? undefined : exports])),
    ...subpaths.flatMap(([key, value]) =>
      key.includes('*')
        ? stringsIn(value).flatMap((each) => entriesForPattern(key, each))
        : entriesFor('export', stringsIn(value)),
    ),
    ...stringsIn(json.bin).flatMap((target) => entriesFor('bin', [target])),
    ...stringsIn(json.scripts)
      .flatMap(targetsOfScript)
      .filter(({ path, isPreload }) => (!isPreload || isRelative(path)) && !path.includes('node_modules/'))
      .flatMap(({ path }): EntryPoint[] => {
        const source = join(folder, path) === folder ? local.entry('.') : local.sourceOf(path)
        return source ? [{ kind: 'script', path: source }] : []
      }),
  ]
}

/** The sources that a target such as `./dist/*.js` can lead to, each with the text that the `*` then stands for. */
function sourcesOfPattern(
  local: LocalPackage,
  sources: readonly string[],
  target: string,
): { path: string; star: string }[] {
  const afterStar = target.slice(target.indexOf('*') + 1).replace(CODE_SUFFIX, '')
  /** The value of `*` for which the target leads to this source, if the output mirrors the folder `base`. */
  const starFor = (base: string, path: string): string | undefined => {
    const inside = relative(base, path)
    const stem = stemOf(inside)
    const stars = target.endsWith('*')
      ? [inside, `${stem}.js`]
      : [stem.slice(0, stem.length - afterStar.length)]
    return stars.find((star) => local.sourceOf(target.replaceAll('*', () => star)) === path)
  }
  // First find the source folder that the output mirrors. One sample of each folder is far cheaper than all files.
  const candidates = sources.filter((path) => stemOf(path).endsWith(afterStar))
  const samples = new Map(candidates.map((path) => [dirname(path), path]))
  const { folder } = local.manifest
  const bases = [...samples].flatMap(([start, sample]) =>
    ancestors(start).filter((base) => isWithin(folder, base) && starFor(base, sample) !== undefined),
  )
  // Tracing is lenient, so several may fit: `dist/rules/*` could mirror `src/rules` or `src`.
  const likely = [basename(dirname(join(folder, target.replace(/\*.*/, '*')))), 'src']
  const base = firstOf(likely, (name) => bases.find((each) => basename(each) === name)) ?? bases[0]
  return candidates.flatMap((path) => {
    const star = base !== undefined && isWithin(base, path) ? starFor(base, path) : undefined
    return star === undefined ? [] : [{ path, star }]
  })
}

const stemOf = (path: string): string => path.replace(/(?:\.d)?\.\w+$/, '')
