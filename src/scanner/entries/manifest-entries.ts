// The entries that a package.json names, traced from build output to sources.
import type { EntryPoint } from '../../facts/entry-points'
import { firstOf } from '../../support/collections'
import { isObject, type Manifest } from '../../support/json'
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
import type { Resolver } from '../resolve/resolver'
import type { FileList } from '../detect/detect-frameworks'
import { targetsOfScript } from './scripts'

/** Every text in a value, however deep. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value ? Object.values(value).flatMap(stringsIn) : []
}

/** An entry has no `path` where a field names a script whose source is not found. */
export function manifestEntries(manifest: Manifest, resolver: Resolver, files: FileList): EntryPoint[] {
  const { json, folder } = manifest
  const local = resolver.localPackage(manifest)
  const { exports } = json
  const hasSubpaths = isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'))
  const subpaths = Object.entries(hasSubpaths ? exports : {})
  const named = (kind: EntryPoint['kind'], targets: readonly string[]): EntryPoint[] => {
    const paths = targets.flatMap((target) => local.sourceOf(target) ?? [])
    const lost =
      paths.length === 0 && targets.find((each) => isSourceFile(each) && !/node_modules/.test(each))
    return lost
      ? [{ kind, missingSource: { manifest: child(folder, 'package.json'), target: lost } }]
      : paths.map((path) => ({ kind, path }))
  }
  const starred = (key: string, target: string): EntryPoint[] =>
    sourcesOfPattern(local, files.under(folder).filter(isSourceFile), target)
      .filter(({ star }) => candidateTargets(json, key.replace('*', star), local.importer).length > 0)
      .map(({ path }) => ({ kind: 'export', path }))

  return [
    ...named('export', stringsIn([json.main, json.module, hasSubpaths ? undefined : exports])),
    ...subpaths.flatMap(([key, value]) =>
      key.includes('*')
        ? stringsIn(value).flatMap((each) => starred(key, each))
        : named('export', stringsIn(value)),
    ),
    ...stringsIn(json.bin).flatMap((target) => named('bin', [target])),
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
  const after = target.slice(target.indexOf('*') + 1).replace(CODE_SUFFIX, '')
  /** The `*` that leads to a source, if it starts at this folder. */
  const starFor = (base: string, path: string): string | undefined => {
    const inside = relative(base, path)
    const stem = stemOf(inside)
    const stars = target.endsWith('*') ? [inside, `${stem}.js`] : [stem.slice(0, stem.length - after.length)]
    return stars.find((star) => local.sourceOf(target.replaceAll('*', () => star)) === path)
  }
  // The folder that the build mirrors is found from one file of each folder, which is far cheaper than from all.
  const fitting = sources.filter((path) => stemOf(path).endsWith(after))
  const samples = new Map(fitting.map((path) => [dirname(path), path]))
  const { folder } = local.manifest
  const bases = [...samples].flatMap(([start, sample]) =>
    ancestors(start).filter((base) => isWithin(folder, base) && starFor(base, sample) !== undefined),
  )
  // Tracing is lenient, so several may fit: `dist/rules/*` could mirror `src/rules` or `src`.
  const likely = [basename(dirname(join(folder, target.replace(/\*.*/, '*')))), 'src']
  const base = firstOf(likely, (name) => bases.find((each) => basename(each) === name)) ?? bases[0]
  return fitting.flatMap((path) => {
    const star = base !== undefined && isWithin(base, path) ? starFor(base, path) : undefined
    return star === undefined ? [] : [{ path, star }]
  })
}

const stemOf = (path: string): string => path.replace(/(?:\.d)?\.\w+$/, '')
