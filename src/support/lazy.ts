import Module from 'node:module'

const parent = Object.getPrototypeOf(Module) as typeof Module

/** Node's own loader. Jest's sandbox offers a subclass of it, which applies the suite's mocks and mappers. */
export const HostModule: typeof Module = 'createRequire' in parent ? parent : Module

/** Returns a function that loads a module, synchronously, on its first call. A run with a warm cache loads none of them. */
export function lazy<T>(name: string): () => T {
  let loaded: T | undefined
  return (): T => (loaded ??= HostModule.createRequire(import.meta.url)(name) as T)
}

/** Jest gives tests a copy of `process`, which has its own `env` and never exits. This is the real one. */
export const realProcess = lazy<NodeJS.Process>('node:process')

// Importing a built-in module costs a millisecond or more, in Node and in Jest's sandbox, even if it is never used.
export const childProcess = lazy<typeof import('node:child_process')>('node:child_process')
export const crypto = lazy<typeof import('node:crypto')>('node:crypto')
export const util = lazy<typeof import('node:util')>('node:util')
export const zlib = lazy<typeof import('node:zlib')>('node:zlib')
export const ignore = lazy<typeof import('ignore')>('ignore')
