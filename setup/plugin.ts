// The Vite plugin for Vitest. It runs in the main process, and passes what the workers need through environment
// variables.
import type { TestProject, Vitest } from 'vitest/node'
import { CLAIMS_VARIABLE } from '../matchers/claims'
import { ALIAS_VARIABLE } from '../src/loader/runner-aliases'
import { absolute, child, ownFolder } from '../src/support/paths'
import { ObsoleteReporter } from './obsolete-reporter'
import { rerunSpecs } from './reruns'
import { requireSupportedVitest } from './versions'
import { aliasesOf, rememberAliases, type AliasConfig } from './vite-aliases'

/**
 * The plugin that `expectArch()` returns. This type does not refer to Vite's, so it fits any version of Vite.
 * @example const plugin: ExpectArchPlugin = expectArch()
 */
export interface ExpectArchPlugin {
  name: string
}

interface Hooks extends ExpectArchPlugin {
  config: { order: 'pre'; handler(config: AliasConfig & { test?: { projects?: unknown[] } }): void }
  configResolved(config: { root: string; plugins: readonly { name: string }[] }): void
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
    config: {
      order: 'pre',
      handler(config) {
        rememberAliases(config)
        // Vitest does not pass the root's plugins on to its projects, so add this one to those that are defined
        // inline.
        for (const project of config.test?.projects ?? []) {
          if (typeof project !== 'object' || !project || 'then' in project) continue
          Object.assign(project, { plugins: [(project as { plugins?: unknown }).plugins, expectArch()] })
        }
      },
    },
    // The version is checked here, because an older Vitest never calls `configureVitest`. Under `vite build` there is
    // no Vitest.
    configResolved({ plugins, root }) {
      if (plugins.some(({ name }) => name.startsWith('vitest:'))) requireSupportedVitest(root)
    },
    async configureVitest({ vitest, project }) {
      if (configured.has(project)) return
      configured.add(project)
      const { config } = project
      const setupFile = child(ownFolder(), 'vitest.js')
      if (config.browser.enabled) {
        // The matchers need Node. A browser project may have inherited our set-up file from the root's config, so
        // remove it.
        config.setupFiles = config.setupFiles.filter((file) => absolute(file) !== setupFile)
        return
      }
      const aliases = aliasesOf(project)
      const { folder } = reporterOf(vitest)
      config.setupFiles.unshift(setupFile)
      config.env = {
        // Set-up files load in parallel, so another may replace `process.env` before ours has read it.
        ...Object.fromEntries(
          Object.entries(process.env).filter(([name]) => name.startsWith('EXPECT_ARCH_')),
        ),
        ...config.env,
        [ALIAS_VARIABLE]: JSON.stringify(aliases.inProject),
        [CLAIMS_VARIABLE]: folder,
      }
      await rerunSpecs(vitest, project, aliases.inTests)
    },
  }
  return plugin
}

/** There is one reporter for the whole run, however many projects have the plugin. */
function reporterOf(vitest: Vitest): ObsoleteReporter {
  const reporters = vitest.config.reporters as unknown[]
  if (!reporters.some((each) => each instanceof ObsoleteReporter))
    reporters.push(new ObsoleteReporter(vitest))
  return reporters.find((each) => each instanceof ObsoleteReporter)!
}
