// Which compiler really builds the files of a tsconfig. Many a tsconfig only checks types, and then its options say
// little of the code that runs. Only manifests and JSON configs are read: a config that is code is not run.
import type { EmitConfig } from '../../../facts/emit'
import { firstOf, toArray } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, objectAt, parseConfig, readJson, type Json } from '../../../support/json'
import { child, dirname, join } from '../../../support/paths'
import type { Disk } from '../../disk/disk'
import { workspacesOf } from '../manifests/workspaces'
import type { TsConfig } from './config'
import { readConfig } from './read-config'

type BuildTool = 'tsc' | 'swc' | 'babel' | 'esbuild' | 'vite' | 'bundler'

/** The commands that compile, and what each compiles with. Where a package runs several, the first here counts. */
const COMMANDS: [command: RegExp, compiler: BuildTool][] = [
  [/(?:^|[\s/])(?:tsc|tsgo|ts-node|ts-node-dev)(?:\s|$)/, 'tsc'],
  [/(?:^|[\s/])swc(?:\s|$)/, 'swc'],
  [/(?:^|[\s/])babel(?:-node)?\s/, 'babel'],
  // Their configs are code, so the tsconfig is all that there is to go by.
  [/(?:^|[\s/])(?:webpack|rspack|rollup|next|ng|nx|turbo)(?:\s|$)/, 'bundler'],
  [/(?:^|[\s/])(?:esbuild|tsup)(?:\s|$)/, 'esbuild'],
]
const ONLY_TYPES = /--noEmit|--emitDeclarationOnly/i
/** By their names, in the order in which they count. */
const SCRIPTS = [/^(?:build|compile|bundle|transpile)\b/, /^start\b/]
/** With one of these, Babel writes decorators' metadata after all, and so may esbuild or Vite. */
const BABEL_PLUGIN = /typescript-metadata/
const METADATA_PLUGIN = /typescript-metadata|esbuild-decorators|plugin-tsc$|plugin-typescript|swc(?:\/core)?$/

class BuildDetector {
  readonly #folder: string
  readonly #onlyChecks: boolean

  constructor(
    private readonly disk: Disk,
    config: TsConfig,
  ) {
    this.#folder = dirname(config.path)
    this.#onlyChecks = config.options.noEmit === true || config.options.emitDeclarationOnly === true
  }

  get emit(): EmitConfig {
    const nestConfig = this.#find('nest-cli.json')
    const nest = objectAt(nestConfig && readJson(this.disk, nestConfig), 'compilerOptions').builder
    const scripts = JSON.stringify(objectAt(this.#manifests[0]?.json, 'scripts'))
    const isNestSwc =
      (isObject(nest) ? nest.type : nest) === 'swc' || /nest build[^"&]*(?:-b|--builder)[ =]swc/.test(scripts)
    const swcrc = this.#swcrc(scripts)
    const compiler = isNestSwc ? 'swc' : (this.#scripted() ?? (this.#onlyChecks && swcrc ? 'swc' : undefined))
    if (compiler === 'swc') {
      const flag = /decoratorMetadata=(true|false)/.exec(scripts)?.[1]
      return { ...swcOptions(swcrc, isNestSwc), ...(flag && { emitDecoratorMetadata: flag === 'true' }) }
    }
    if (compiler === undefined || compiler === 'tsc') {
      const isOld = /^(?:[1-4]\.|5\.[0-4]\.)/.test(this.#version('typescript'))
      return {
        ...(isOld && (compiler || !this.#onlyChecks) && { exportsFunctionsLate: true }),
        ...(compiler && this.#buildConfigHasMetadata(scripts) && { emitDecoratorMetadata: true }),
      }
    }
    if (compiler === 'bundler') return {}
    // From version 8, Vite follows the tsconfig.
    if (compiler === 'vite' && !/^[1-7]\./.test(this.#version('vite'))) return {}
    if (compiler === 'babel') return { emitDecoratorMetadata: this.#lists(BABEL_PLUGIN), format: 'babel' }
    return this.#lists(METADATA_PLUGIN) ? {} : { emitDecoratorMetadata: false }
  }

  /** By the scripts of the nearest package. `tsc` counts only if it writes code. */
  #scripted(): BuildTool | undefined {
    const scripts = Object.entries(objectAt(this.#manifests[0]?.json, 'scripts'))
    const writesCode = (command: string): boolean =>
      !ONLY_TYPES.test(command) &&
      (!this.#onlyChecks || /ts-node|\s(?:-p|--project)\s(?!.*(?:types|dts))/.test(command))
    const named = firstOf(SCRIPTS, (pattern) => {
      const commands = scripts.flatMap(([name, text]) =>
        pattern.test(name) ? String(text).split(/&&|;|\|\|/) : [],
      )
      if (commands.some((command) => /\bnest (?:build|start)/.test(command))) return 'tsc'
      return COMMANDS.find(([runs, compiler]) =>
        commands.some((command) => runs.test(command) && (compiler !== 'tsc' || writesCode(command))),
      )?.[1]
    })
    if (named) return named
    // In a build script, tsx runs the build. Vite often builds only the pages, and something else the server.
    if (scripts.some(([name, text]) => name === 'start' && /\btsx\s/.test(String(text)))) return 'esbuild'
    return scripts.some(([, text]) => /\bvite build/.test(String(text))) ? 'vite' : undefined
  }

  /** Of several settings in one file, those for TypeScript. */
  #swcrc(scripts: string): Json | undefined {
    const named = /\bswc [^"&]*--config-file[ =]([^\s"\\]+)/.exec(scripts)?.[1]
    const path = named ? join(this.#manifests[0]!.folder, named) : this.#find('.swcrc')
    const text = path && this.disk.text(path)
    if (!text) return undefined
    const all = toArray(attempt(() => parseConfig(`{ "all": ${text}\n}`, '').all)).filter(isObject)
    return (
      all.find(
        (each) => objectAt(each, 'jsc', 'parser').syntax === 'typescript' || String(each.test).includes('ts'),
      ) ?? all[0]
    )
  }

  /** `tsc -p tsconfig.build.json`, beside this config, may turn on what the one for the editor leaves off. */
  #buildConfigHasMetadata(scripts: string): boolean {
    const named = /\btsc [^"&]*(?:-p|--project|-b|--build) (?:\.\/)?(tsconfig[^\s"\\/]*\.json)/.exec(
      scripts,
    )?.[1]
    const name = named ?? (scripts.includes('nest build') ? 'tsconfig.build.json' : undefined)
    if (name === undefined || !this.disk.findIn(this.#folder, name)) return false
    const config = attempt(() => readConfig(this.disk, this.#folder, child(this.#folder, name)))
    return config?.options.emitDecoratorMetadata === true
  }

  get #manifests(): { folder: string; json: Json }[] {
    return workspacesOf(this.disk).manifestsAbove(this.#folder)
  }

  /** Beside the tsconfig, or beside a package.json above it. */
  #find(name: string): string | undefined {
    return firstOf([this.#folder, ...this.#manifests.map(({ folder }) => folder)], (folder) =>
      this.disk.findIn(folder, name) ? child(folder, name) : undefined,
    )
  }

  /** The one that is installed, or else the highest that the manifest's range is sure to allow. */
  #version(name: string): string {
    const workspaces = workspacesOf(this.disk)
    const home = workspaces.installedFolder(this.#folder, name)
    if (home) return String(workspaces.manifestIn(home)?.json.version)
    const range = workspaces.declaredRange(this.#folder, name)?.range ?? ''
    return range.replace(/^\^(\d+).*/, '$1.99.').replace(/^[~=]/, '')
  }

  #lists(plugin: RegExp): boolean {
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
