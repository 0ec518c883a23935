// Real code to test on, copied from node_modules.
import { cpSync } from 'node:fs'
import { BUNDLER } from '../oracles/compiler.js'
import { CHECKOUT, folder } from '../project.js'

/** The sources of an installed package, in a folder of their own. */
export function sourcesOf(name, into = folder()) {
  cpSync(`${CHECKOUT}/node_modules/${name}/src`, into.path('src'), {
    recursive: true,
    filter: (path) => !path.endsWith('.json'),
  })
  return into.write({ 'tsconfig.json': { compilerOptions: BUNDLER, include: ['src'] } })
}
