// Finds the entries that a build's config names: the targets of Nx and Angular, and the inputs of a bundler.
import type { EntryPoint } from '../../facts/entry-points'
import { toArray } from '../../support/collections'
import { isObject, objectAt, readJson, type Json } from '../../support/json'
import { ancestors, basename, child, dirname, isSourceFile, join, relative } from '../../support/paths'
import { isExclusion, picomatch } from '../../support/pattern'
import type { Disk } from '../disk/disk'
import type { Resolver } from '../resolve/resolver'
import { stringsInConfig } from '../detect/config-strings'
import type { FileList } from '../detect/file-list'
import { stringsIn } from './manifest-entries'
import { targetsOfScript } from './scripts'

/** Such as `vite.config.ts`, `rollup.tracker.config.js` and `webpack.prod.js`. */
export const BUNDLER_CONFIG: RegExp =
  /^(?:vite|tsup|tsdown|rollup|rolldown|webpack|rspack|rsbuild|rslib|esbuild|build(?=\.config))\.[\w.-]+\.[cm]?[jt]s$/
/** The dotted keys under which a bundler's config names an entry. */
const BUNDLER_INPUT =
  /(?:^|\.)(?:(?:entry|entries|entryPoints|input)(?:\.|$)|(?:main|fileReplacements\.with)$)/
/** The options by which the builders of Nx and Angular name a main file. */
const MAIN_OPTIONS = ['main', 'browser', 'server', 'ssr', 'polyfills', 'entryFile', 'additionalEntryPoints']

/** The entries of the targets in a project.json, an angular.json, or the `nx` field of a package.json. */
export function buildEntries(disk: Disk, path: string): EntryPoint[] {
  const json = readJson(disk, path) ?? {}
  const isAngular = basename(path) === 'angular.json'
  const nxProject = basename(path) === 'package.json' ? json.nx : json
  const targets = (isAngular ? Object.values(objectAt(json.projects)) : [nxProject])
    .filter(isObject)
    .flatMap((project) => Object.entries(objectAt(project.targets ?? project.architect)))
    .filter(([name]) => !/(?<![a-z])(?:test|e2e|lint|storybook)/.test(name))
  if (targets.length === 0) return []
  const workspaceRoot = isAngular
    ? dirname(path)
    : ancestors(dirname(path)).find((each) => disk.file(child(each, 'nx.json')))
  if (workspaceRoot === undefined) return []
  const defaults = objectAt(readJson(disk, child(workspaceRoot, 'nx.json'))?.targetDefaults)
  const pathOf = (from: string, written: string): string =>
    join(
      from,
      written.replace('{workspaceRoot}', () => workspaceRoot).replace('{projectRoot}', () => dirname(path)),
    )
  const entries = (kind: EntryPoint['kind'], from: string, paths: readonly string[]): EntryPoint[] =>
    paths.flatMap((each) => disk.file(pathOf(from, each)) ?? []).map((file) => ({ kind, path: file }))

  return targets.flatMap(([name, value]) => {
    const target = objectAt(value)
    const inherited = objectAt(defaults[String(target.executor)] ?? defaults[name])
    const options = {
      command: target.command,
      ...objectAt(inherited.options),
      ...objectAt(target.options),
    } as Json
    return [options, ...Object.values(objectAt(target.configurations)).map((each) => objectAt(each))].flatMap(
      (each) => {
        const replacements = toArray(each.fileReplacements).map((pair) => objectAt(pair).with)
        const scripts = stringsIn([each.command, each.commands]).flatMap(targetsOfScript)
        return [
          ...entries(
            'build',
            workspaceRoot,
            stringsIn([MAIN_OPTIONS.map((option) => each[option]), replacements]),
          ),
          ...entries(
            'script',
            pathOf(workspaceRoot, stringsIn(options.cwd)[0] ?? '.'),
            scripts.map((script) => script.path),
          ),
        ]
      },
    )
  })
}

/** The inputs that a bundler's config names, by path or by glob. That includes the `main` of Nx's webpack plugin. */
export function inputsOfBundler(disk: Disk, files: FileList, config: string): string[] {
  const folder = dirname(config)
  return stringsInConfig(config, disk.text(config) ?? '')
    .filter(({ key, text }) => BUNDLER_INPUT.test(key) && isSourceFile(text) && !isExclusion(text))
    .flatMap(({ text }) => {
      if (!text.includes('*')) return disk.file(join(folder, text)) ?? []
      const matches = picomatch()(text.replace(/^\.\//, ''))
      return files.under(folder).filter((path) => matches(relative(folder, path)))
    })
}

/** The files of the schematics, migrations, generators and executors in a collection of Angular or Nx. */
export function factoriesIn(resolver: Resolver, disk: Disk, collection: string): string[] {
  const named = stringsInConfig(collection, disk.text(collection) ?? '').filter(({ key }) =>
    /\.(?:factory|implementation)$/.test(key),
  )
  return resolver.filesFor(
    collection,
    named.map(({ text }) => `./${text}`),
  )
}
