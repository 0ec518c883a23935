// Small projects for questions about types. Most of the cost of a small program is parsing the standard library, so
// these configs load as little of it as the tests need.
import { load } from '../project.js'

export const SMALL_CONFIG = { compilerOptions: { strict: true, lib: ['es2015'], types: [] } }

/** A tsconfig.json to spread among a project's files, for tests that need modern modules and syntax. */
export const LIGHT_CONFIG = {
  'tsconfig.json': {
    compilerOptions: { ...SMALL_CONFIG.compilerOptions, module: 'preserve', target: 'es2022' },
  },
}

export const loadTyped = (files) => load({ 'tsconfig.json': SMALL_CONFIG, ...files })
