import { isBuiltin } from 'node:module'
import type { ImportTarget } from '../../facts/snapshot'
import { CannotCheckError } from '../../support/errors'
import { packageNameOf } from '../../support/paths'
import { isPattern } from '../../support/pattern'
import { BRAND, type Brand } from './brand'
import { wrongArgument } from './checks'

type PackageTest = (name: string, subpath: string) => boolean

/**
 * A set of packages to use as a target. Made by `packages()`.
 * @example const databases: Packages = packages('pg', 'mongodb')
 */
export class Packages {
  /** The names that it was made from. @example packages('pg').names // ['pg'] */
  readonly names: readonly (string | RegExp)[]
  readonly #tests: PackageTest[]

  /** @internal */
  constructor(names: readonly (string | RegExp)[]) {
    this.names = names
    this.#tests = names.map(toTest)
  }

  /** @internal */
  get [BRAND](): Brand {
    return 'packages'
  }

  /** @internal */
  /** @internal Whether an import leads to one of the packages, under its written name or an alias's real name. */
  includes({ guess, package: name = guess, realName, subpath = '' }: ImportTarget): boolean {
    const unversioned = name?.replace(/^((?:npm|jsr):.+)@[^/]*$/, '$1')
    return [name, unversioned, realName].some(
      (each) => each !== undefined && this.#tests.some((test) => test(each, subpath)),
    )
  }

  /** @internal Splits the set into one for each name. */
  each(): Packages[] {
    return this.names.map((name) => new Packages([name]))
  }

  /** The set as a rule's sentence words it. @example String(packages('pg')) // 'package pg' */
  toString(): string {
    return `${this.names.length === 1 ? 'package' : 'packages'} ${this.names.join(', ')}`
  }
}

function toTest(pattern: string | RegExp): PackageTest {
  const regExp = typeof pattern === 'string' ? toRegExp(pattern) : pattern
  const matches = (text: string): boolean => text.search(regExp) !== -1
  // A plain name is not tried on subpaths, or `*-loader` would match `next/image-loader`.
  const isName = typeof pattern === 'string' && !namesSubpath(pattern)
  return (name, subpath) => matches(name) || (!isName && matches(name + subpath))
}

function toRegExp(name: string): RegExp {
  if (name === '' || /^[./!]/.test(name) || (name.endsWith('/') && !name.includes('://'))) {
    const hint = /^[@\w]/.test(name) ? ` Write ${name.slice(0, -1)}, which covers all its paths.` : ''
    throw new CannotCheckError(`packages() needs package names, and "${name}" is not one.${hint}`)
  }
  const whole = /^(?:npm:|jsr:)?@[^/*]+$/.test(name) ? `${name}/*` : name
  const body = whole.replace(/[.+?^${}()|[\]\\]/g, '\\$&').replace(/\*+/g, '.*')
  const prefix = isBuiltin(name.split('/')[0]!) && !name.startsWith('node:') ? '(?:node:)?' : ''
  // `lodash/fp` also matches `lodash/fp.js`, which is the same module.
  const suffix = namesSubpath(name) ? '(?:\\.[cm]?js)?' : ''
  return new RegExp(`^${prefix}${body}${suffix}$`)
}

function namesSubpath(pattern: string): boolean {
  const bare = pattern.replace(/^(?:npm|jsr):/, '')
  return packageNameOf(bare) !== bare
}

/**
 * Selects packages or Node's built-in modules as a target. A name covers the whole package, a subpath such as
 * `lodash/fp` covers only itself, and `*` matches any text.
 * @example expect(domain).not.toDependOn(packages('express', '@aws-sdk/*', 'node:*'))
 */
export function packages(...names: (string | RegExp | readonly (string | RegExp)[])[]): Packages {
  const all = names.flat()
  if (all.length > 0 && isPattern(all)) return new Packages(all)
  throw wrongArgument(
    'packages',
    "one or more names, such as 'express' or '*'",
    all.find((name) => !isPattern(name)),
  )
}
