import { load } from './project.js'

/** Without the DOM's declarations, a program is built in a fraction of the time. */
export const SMALL_CONFIG = { compilerOptions: { strict: true, lib: ['es2015'], types: [] } }

export const loadTyped = (files) => load({ 'tsconfig.json': SMALL_CONFIG, ...files })
