import type { TestProject, Vitest } from 'vitest/node'
import { CLAIMS_VARIABLE } from '../matchers/claims'
import { LOADS_VARIABLE } from '../src/loader/ahead'
import { ALIAS_VARIABLE } from '../src/loader/runner-aliases'
import { absolute, child, ownFolder } from '../src/support/paths'
import { ObsoleteReporter } from './obsolete-reporter'
import { rerunSpecs } from './reruns'
import { scanAhead } from './scan-ahead'
import { requireSupportedVitest } from './versions'
import { aliasesOf, rememberAliases, type AliasConfig } from './vite-aliases'

/**
 * A Vite plugin. Its type names no Vite version, so it fits whichever is installed.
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
        // Vitest hands a root's plugins to no project. Those that are written in the same config get this one.
        for (const project of config.test?.projects ?? []) {
          if (typeof project !== 'object' || !project || 'then' in project) continue
          Object.assign(project, { plugins: [(project as { plugins?: unknown }).plugins, expectArch()] })
        }
      },
    },
    // An older Vitest never calls the hook below. The config may also serve `vite build`, which has no Vitest.
    configResolved({ plugins, root }) {
      if (plugins.some(({ name }) => name.startsWith('vitest:'))) requireSupportedVitest(root)
    },
    async configureVitest({ vitest, project }) {
      if (configured.has(project)) return
      configured.add(project)
      const { config } = project
      const setupFile = child(ownFolder(), 'vitest.js')
      if (config.browser.enabled) {
        // The matchers need Node. A project that extends the root's config may have inherited them.
        config.setupFiles = config.setupFiles.filter((file) => absolute(file) !== setupFile)
        return
      }
      const aliases = aliasesOf(project)
      const { folder } = reporterOf(vitest)
      config.setupFiles.unshift(setupFile)
      config.env = {
        // Set-up files load side by side, so another may replace `process.env` before ours has read it.
        ...Object.fromEntries(
          Object.entries(process.env).filter(([name]) => name.startsWith('EXPECT_ARCH_')),
        ),
        ...config.env,
        [ALIAS_VARIABLE]: JSON.stringify(aliases.inProject),
        [CLAIMS_VARIABLE]: folder,
        [LOADS_VARIABLE]: vitest.config.watch ? scanAhead(vitest, folder) : '',
      }
      await rerunSpecs(vitest, project, aliases.inTests)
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
