// Detects the tool that really builds a tsconfig's files. Many a tsconfig only checks types, and its options then say
// little about the code that runs: esbuild, for example, emits no decorator metadata. This reads package.json scripts
// and JSON configs. It never runs a config that is code.
import type { EmitConfig } from '../../../facts/emit'
import { firstOf, toArray } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, objectAt, parseConfig, readJson, type Json, type Manifest } from '../../../support/json'
import { child, dirname, join } from '../../../support/paths'
import type { Disk } from '../../disk/disk'
import { workspacesOf } from '../manifests/workspaces'
import type { TsConfig } from './config'
import { readConfig } from './read-config'

type BuildTool = 'tsc' | 'swc' | 'babel' | 'esbuild' | 'vite' | 'bundler'

/** The commands that compile, and what each compiles with. Where a package runs several, the first here counts. */
const COMMANDS: [command: RegExp, tool: BuildTool][] = [
  [/(?:^|[\s/])(?:tsc|tsgo|ts-node|ts-node-dev)(?:\s|$)/, 'tsc'],
  [/(?:^|[\s/])swc(?:\s|$)/, 'swc'],
  [/(?:^|[\s/])babel(?:-node)?\s/, 'babel'],
  // Their configs are code, so the tsconfig is all that there is to go by.
  [/(?:^|[\s/])(?:webpack|rspack|rollup|next|ng|nx|turbo)(?:\s|$)/, 'bundler'],
  [/(?:^|[\s/])(?:esbuild|tsup)(?:\s|$)/, 'esbuild'],
]
const TYPES_ONLY_FLAG = /--noEmit|--emitDeclarationOnly/i
/** The names of the scripts to look at. Those that build come before those that start the program. */
const SCRIPTS = [/^(?:build|compile|bundle|transpile)\b/, /^start\b/]
/** The package with which Babel emits decorator metadata after all. */
const BABEL_METADATA_PLUGIN = /typescript-metadata/
/** The packages with which esbuild or Vite may do so. */
const METADATA_PLUGIN = /typescript-metadata|esbuild-decorators|plugin-tsc$|plugin-typescript|swc(?:\/core)?$/

class BuildDetector {
  readonly #folder: string
  readonly #onlyChecksTypes: boolean

  constructor(
    private readonly disk: Disk,
    config: TsConfig,
  ) {
    this.#folder = dirname(config.path)
    this.#onlyChecksTypes = config.options.noEmit === true || config.options.emitDeclarationOnly === true
  }

  get emit(): EmitConfig {
    const nestConfig = this.#findFile('nest-cli.json')
    const nest = objectAt(nestConfig && readJson(this.disk, nestConfig), 'compilerOptions').builder
    const scripts = JSON.stringify(objectAt(this.#manifests[0]?.json, 'scripts'))
    const isNestSwc =
      (isObject(nest) ? nest.type : nest) === 'swc' || /nest build[^"&]*(?:-b|--builder)[ =]swc/.test(scripts)
    const swcrc = this.#swcrc(scripts)
    const tool = isNestSwc
      ? 'swc'
      : (this.#toolInScripts() ?? (this.#onlyChecksTypes && swcrc ? 'swc' : undefined))
    if (tool === 'swc') {
      const flag = /decoratorMetadata=(true|false)/.exec(scripts)?.[1]
      return { ...swcOptions(swcrc, isNestSwc), ...(flag && { emitDecoratorMetadata: flag === 'true' }) }
    }
    if (tool === undefined || tool === 'tsc') {
      const isBefore55 = /^(?:[1-4]\.|5\.[0-4]\.)/.test(this.#versionOf('typescript'))
      return {
        ...(isBefore55 && (tool || !this.#onlyChecksTypes) && { exportsFunctionsLate: true }),
        ...(tool && this.#buildConfigHasMetadata(scripts) && { emitDecoratorMetadata: true }),
      }
    }
    if (tool === 'bundler') return {}
    // From version 8, Vite follows the tsconfig.
    if (tool === 'vite' && !/^[1-7]\./.test(this.#versionOf('vite'))) return {}
    if (tool === 'babel')
      return { emitDecoratorMetadata: this.#dependsOn(BABEL_METADATA_PLUGIN), format: 'babel' }
    return this.#dependsOn(METADATA_PLUGIN) ? {} : { emitDecoratorMetadata: false }
  }

  /** The tool that the nearest package's scripts run. `tsc` counts only if it writes code. */
  #toolInScripts(): BuildTool | undefined {
    const scripts = Object.entries(objectAt(this.#manifests[0]?.json, 'scripts'))
    const writesCode = (command: string): boolean =>
      !TYPES_ONLY_FLAG.test(command) &&
      (!this.#onlyChecksTypes || /ts-node|\s(?:-p|--project)\s(?!.*(?:types|dts))/.test(command))
    const named = firstOf(SCRIPTS, (pattern) => {
      const commands = scripts.flatMap(([name, text]) =>
        pattern.test(name) ? String(text).split(/&&|;|\|\|/) : [],
      )
      if (commands.some((command) => /\bnest (?:build|start)/.test(command))) return 'tsc'
      return COMMANDS.find(([runs, tool]) =>
        commands.some((command) => runs.test(command) && (tool !== 'tsc' || writesCode(command))),
      )?.[1]
    })
    if (named) return named
    // tsx counts only in `start`, since in a build script it just runs the build. Vite comes last, because it often
    // builds only the pages, while another tool builds the server.
    if (scripts.some(([name, text]) => name === 'start' && /\btsx\s/.test(String(text)))) return 'esbuild'
    return scripts.some(([, text]) => /\bvite build/.test(String(text))) ? 'vite' : undefined
  }

  /** SWC's config. The file may hold an array of several, and then this is the one for TypeScript. */
  #swcrc(scripts: string): Json | undefined {
    const named = /\bswc [^"&]*--config-file[ =]([^\s"\\]+)/.exec(scripts)?.[1]
    const path = named ? join(this.#manifests[0]!.folder, named) : this.#findFile('.swcrc')
    const text = path && this.disk.text(path)
    if (!text) return undefined
    const all = toArray(attempt(() => parseConfig(`{ "all": ${text}\n}`, '').all)).filter(isObject)
    return (
      all.find(
        (each) => objectAt(each, 'jsc', 'parser').syntax === 'typescript' || String(each.test).includes('ts'),
      ) ?? all[0]
    )
  }

  /**
   * Whether the build uses another config in this folder, such as tsconfig.build.json, that turns on decorator
   * metadata.
   */
  #buildConfigHasMetadata(scripts: string): boolean {
    const named = /\btsc [^"&]*(?:-p|--project|-b|--build) (?:\.\/)?(tsconfig[^\s"\\/]*\.json)/.exec(
      scripts,
    )?.[1]
    const name = named ?? (scripts.includes('nest build') ? 'tsconfig.build.json' : undefined)
    if (name === undefined || !this.disk.findIn(this.#folder, name)) return false
    const config = attempt(() => readConfig(this.disk, this.#folder, child(this.#folder, name)))
    return config?.options.emitDecoratorMetadata === true
  }

  get #manifests(): Manifest[] {
    return workspacesOf(this.disk).manifestsAbove(this.#folder)
  }

  /** Looks for a file beside the tsconfig, and beside each package.json above it. */
  #findFile(name: string): string | undefined {
    return firstOf([this.#folder, ...this.#manifests.map(({ folder }) => folder)], (folder) =>
      this.disk.findIn(folder, name) ? child(folder, name) : undefined,
    )
  }

  /** The installed version of a package, or else the highest that its declared range is sure to allow. */
  #versionOf(name: string): string {
    const workspaces = workspacesOf(this.disk)
    const packageFolder = workspaces.installedFolder(this.#folder, name)
    if (packageFolder) return String(workspaces.manifestIn(packageFolder)?.json.version)
    const range = workspaces.declaredRange(this.#folder, name)?.range ?? ''
    return range.replace(/^\^(\d+).*/, '$1.99.').replace(/^[~=]/, '')
  }

  #dependsOn(plugin: RegExp): boolean {
    return this.#manifests.some(({ json }) =>
      ['dependencies', 'devDependencies'].some((field) =>
        Object.keys(objectAt(json, field)).some((name) => plugin.test(name)),
      ),
    )
  }
}

/** Nest's CLI starts from other defaults than SWC's own. */
function swcOptions(swcrc: Json | undefined, isNest: boolean): EmitConfig {
  const { decoratorMetadata = isNest, useDefineForClassFields } = objectAt(swcrc, 'jsc', 'transform')
  const { type = isNest ? 'commonjs' : undefined } = objectAt(swcrc, 'module')
  return {
    emitDecoratorMetadata: decoratorMetadata === true,
    ...(typeof useDefineForClassFields === 'boolean' && { useDefineForClassFields }),
    ...(type !== undefined && { format: type === 'commonjs' ? 'swc' : 'esm' }),
  }
}

/** The options in which the real build differs from the tsconfig. */
export function buildOptionsOf(disk: Disk, config: TsConfig): EmitConfig {
  return new BuildDetector(disk, config).emit
}
