import { existsSync } from 'node:fs'

import type { TestProject, Vitest } from 'vitest/node'
import { CLAIMS_VARIABLE } from '../matchers/claims'
import { toAliasData } from '../src/source/options'
import { ALIAS_VARIABLE } from '../src/source/runner-aliases'
import { child, join, ownFolder } from '../src/source/paths'
import { ObsoleteReporter } from './obsolete-reporter'
import { rerunSpecs } from './reruns'

/**
 * A Vite plugin. Its type names no Vite version, so it fits whichever is installed.
 * @example const plugin: ExpectArchPlugin = expectArch()
 */
export interface ExpectArchPlugin {
  name: string
}

interface Hooks extends ExpectArchPlugin {
  config(config: { test?: { projects?: unknown[] } }): void
  configureVitest(context: { vitest: Vitest; project: TestProject }): Promise<void>
}

const configured = new WeakSet<TestProject>()

/**
 * Registers the matchers, passes Vite's aliases to the loader, reruns the architecture specs when a source
 * file changes, and reports obsolete baselines.
 * @example export default defineConfig({ plugins: [expectArch()] })
 */
export function expectArch(): ExpectArchPlugin {
  const plugin: Hooks = {
    name: 'expect-arch',
    config({ test }) {
      // Vitest hands a root's plugins to no project. Those that are written in the same config get this one.
      for (const project of test?.projects ?? []) {
        if (typeof project !== 'object' || !project || 'then' in project) continue
        Object.assign(project, { plugins: [(project as { plugins?: unknown }).plugins, expectArch()] })
      }
    },
    async configureVitest({ vitest, project }) {
      if (configured.has(project)) return
      configured.add(project)
      const aliases = aliasesOf(project)
      project.config.setupFiles.unshift(child(ownFolder(), 'vitest.js'))
      project.config.env = {
        ...project.config.env,
        [ALIAS_VARIABLE]: JSON.stringify(toAliasData(aliases)),
        [CLAIMS_VARIABLE]: reporterOf(vitest).folder,
      }
      await rerunSpecs(vitest, project, aliases)
    },
  }
  return plugin
}

/** One for the whole run, however many projects have the plugin. */
function reporterOf(vitest: Vitest): ObsoleteReporter {
  const reporters = vitest.config.reporters as unknown[]
  if (!reporters.some((each) => each instanceof ObsoleteReporter))
    reporters.push(new ObsoleteReporter(vitest))
  return reporters.find((each) => each instanceof ObsoleteReporter)!
}

/** Without Vite's own, and with paths from Vite's root made absolute: a spec may load another root. */
function aliasesOf({ vite }: TestProject): { find: string | RegExp; replacement: string }[] {
  const { root, resolve } = vite.config
  return resolve.alias
    .filter(({ find, replacement }) => typeof replacement === 'string' && !String(find).includes('@vite\\/'))
    .map(({ find, replacement }) => {
      const fromRoot = join(root, `./${replacement}`) + (replacement.endsWith('/') ? '/' : '')
      return { find, replacement: /^[./]/.test(replacement) && existsSync(fromRoot) ? fromRoot : replacement }
    })
}
