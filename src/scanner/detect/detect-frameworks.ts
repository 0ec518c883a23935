// This folder detects which folders of a project use which frameworks. It matches package.json files and the names of
// configs against the table in src/frameworks, and fills a framework's paths in with the settings from its config.
import type { Framework, FrameworkSetting } from '../../frameworks/framework'
import { FRAMEWORKS } from '../../frameworks/table'
import { remember } from '../../support/collections'
import { isObject, type Json } from '../../support/json'
import { basename, child, dirname, isWithin, join } from '../../support/paths'
import { picomatch, wildcardTest } from '../../support/pattern'
import type { Disk } from '../disk/disk'
import { workspacesOf } from '../resolve/manifests/workspaces'
import { stringsInConfig, type ConfigString } from './config-strings'
import type { FileList } from './file-list'

/** A setting in a framework's path, as in `<app>/root.tsx`. */
const PLACEHOLDER = /<(\w+)>/

/** A framework, as the package in one folder uses it. */
export class FrameworkUse {
  #configStrings: ConfigString[] | undefined

  constructor(
    readonly framework: Framework,
    readonly folder: string,
    /** The package.json in this very folder lists the framework, and not just one above it. */
    readonly isListed: boolean,
    private readonly disk: Disk,
    private readonly files: FileList,
  ) {}

  /** The package's files that match the globs. A glob that starts with `!` excludes. */
  filesMatching(globs: readonly string[]): string[] {
    const included = globs.filter((glob) => !glob.startsWith('!'))
    const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))
    const [isIncluded, isExcluded] = [this.#matcherFor(included), this.#matcherFor(excluded)]
    return this.files.under(this.folder).filter((path) => isIncluded(path) && !isExcluded(path))
  }

  /** The package's folders that match the globs and hold files. The glob `.` is the package's own folder. */
  foldersMatching(globs: readonly string[]): string[] {
    const matches = this.#matcherFor(globs)
    const all = new Set(this.files.under(this.folder).map(dirname))
    for (const folder of all) if (folder !== this.folder) all.add(dirname(folder))
    return [...all].filter((folder) => (folder === this.folder ? globs.includes('.') : matches(folder)))
  }

  /** Returns a test of whether a real path in the package matches one of the globs. */
  #matcherFor(globs: readonly string[]): (path: string) => boolean {
    const filled = globs.flatMap((glob) => this.expand(glob)).filter(Boolean)
    const start = child(this.folder, '').length
    const matches = filled.length > 0 ? picomatch()(filled, { dot: true }) : undefined
    return (path) => matches?.(path.slice(start)) === true
  }

  /** Fills in the settings in one of the framework's paths. A setting with several values gives several paths. */
  expand(path: string): string[] {
    const name = PLACEHOLDER.exec(path)?.[1]
    if (name === undefined) return [join('/', `./${path}`).slice(1)]
    return this.#valuesOf(this.framework.settings![name]!).flatMap((value) =>
      this.expand(path.replaceAll(`<${name}>`, () => value)),
    )
  }

  #valuesOf({ keys = [], defaults, usesAllDefaults }: FrameworkSetting): string[] {
    const tests = keys.map(wildcardTest)
    const configured =
      keys.length > 0 ? this.#readConfig().filter(({ key }) => tests.some((test) => test(key))) : []
    const texts = [...new Set(configured.map(({ text }) => text))]
    // An empty text is a spread, as in `[...defaults, 'mdx']`, and is taken to hold the defaults.
    if (texts.length > 0) return texts.flatMap((text) => text || defaults)
    const existing = usesAllDefaults
      ? undefined
      : defaults.find((path) => this.disk.find(join(this.folder, path)))
    return existing === undefined ? defaults : [existing]
  }

  #readConfig(): ConfigString[] {
    return (this.#configStrings ??= this.disk
      .namesIn(this.folder)
      .filter((name) => this.framework.config?.test(name))
      .flatMap((name) => stringsInConfig(name, this.disk.text(child(this.folder, name)) ?? '')))
  }
}

/** A package with the framework among its peer dependencies is a library for it, and does not count. */
function dependsOn(
  { dependencies, devDependencies, peerDependencies }: Json,
  { packages }: Framework,
): boolean {
  const isIn = (field: unknown): boolean => isObject(field) && packages.some((name) => name in field)
  return (isIn(dependencies) || isIn(devDependencies)) && !isIn(peerDependencies)
}

/** A folder uses a framework if its package.json lists it, or if it has the framework's config and one above lists it. */
export function detectFrameworks(disk: Disk, root: string, files: FileList): FrameworkUse[] {
  const workspaces = workspacesOf(disk)
  const listed = new Map<Json, Framework[]>()
  const listedBy = (json: Json): Framework[] =>
    remember(listed, json, () => FRAMEWORKS.filter((framework) => dependsOn(json, framework)))
  const isListed = (folder: string, framework: Framework): boolean =>
    listedBy(workspaces.manifestIn(folder)?.json ?? {}).includes(framework)
  const mayBeConfig = (name: string): boolean => name.endsWith('.json') || name.includes('.config.')
  const uses = new Map<string, FrameworkUse>()
  for (const path of files.named(mayBeConfig).filter((each) => isWithin(root, each))) {
    const [folder, name] = [dirname(path), basename(path)]
    const configured = FRAMEWORKS.filter(({ config }) => config?.test(name))
    const above = configured.length > 0 ? workspaces.manifestsAbove(folder) : []
    const found =
      name === 'package.json'
        ? listedBy(workspaces.manifestIn(folder)?.json ?? {})
        : configured.filter((framework) => above.some(({ json }) => listedBy(json).includes(framework)))
    for (const framework of found)
      uses.set(
        `${folder} ${framework.name}`,
        new FrameworkUse(framework, folder, isListed(folder, framework), disk, files),
      )
  }
  return [...uses.values()].filter(
    (use) => !use.framework.requiredFile || use.filesMatching([use.framework.requiredFile]).length > 0,
  )
}
