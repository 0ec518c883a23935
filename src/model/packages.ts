import { isBuiltin } from 'node:module'
import { CannotCheckError } from '../source/errors'
import { packageNameOf } from '../source/paths'
import { isPattern } from '../source/pattern'
import type { Target } from '../source/snapshot'
import { BRAND, describeValue, type Brand } from './brand'

/**
 * Packages as a target. Made by `packages()`.
 * @example const databases: Packages = packages('pg', 'mongodb')
 */
export class Packages {
  readonly names: readonly (string | RegExp)[]
  readonly #expressions: RegExp[]

  /** @internal */
  constructor(names: readonly (string | RegExp)[]) {
    this.names = names
    this.#expressions = names.map((name) => (typeof name === 'string' ? toExpression(name) : name))
  }

  /** @internal */
  get [BRAND](): Brand {
    return 'packages'
  }

  /** @internal */
  includes({ guess, package: name = guess }: Target): boolean {
    return name !== undefined && this.#expressions.some((expression) => name.search(expression) !== -1)
  }

  /** Its part in a rule's sentence. @example String(packages('pg')) // 'package pg' */
  toString(): string {
    return `${this.names.length === 1 ? 'package' : 'packages'} ${this.names.join(', ')}`
  }
}

function toExpression(name: string): RegExp {
  // Imports are known by their package alone, so `lodash/fp` could never match.
  if (name === '' || /^[./!]/.test(name) || (!name.includes('://') && packageNameOf(name) !== name)) {
    const hint = /^[@\w]/.test(name) ? ` Write ${packageNameOf(name)}, which covers all its paths.` : ''
    throw new CannotCheckError(`packages takes names of packages, and "${name}" is none.${hint}`)
  }
  const whole = /^@[^/*]+$/.test(name) ? `${name}/*` : name
  const body = whole.replace(/[.+?^${}()|[\]\\]/g, '\\$&').replace(/\*+/g, '.*')
  return new RegExp(`^${isBuiltin(name) && !name.startsWith('node:') ? '(?:node:)?' : ''}${body}$`)
}

/**
 * Packages and Node's built-in modules, by name, as a target. `*` stands for any text.
 * @example expect(domain).not.toDependOn(packages('express', '@aws-sdk/*', 'node:*'))
 */
export function packages(...names: (string | RegExp | readonly (string | RegExp)[])[]): Packages {
  const all = names.flat()
  if (all.length > 0 && isPattern(all)) return new Packages(all)
  const given = all.length === 0 ? 'none' : describeValue(all.find((name) => !isPattern(name)))
  throw new CannotCheckError(
    `packages takes one or more names, such as 'express' or '*', and was given ${given}.`,
  )
}
