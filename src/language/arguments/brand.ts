// A brand is a symbol property that says what kind of expect-arch object a value is. `instanceof` would fail between
// the ESM and CommonJS builds, and after Jest resets its modules.
import { isMorphNode } from '../../checker/user-nodes'
import { plural } from '../../support/text'

export const BRAND: unique symbol = Symbol.for('expect-arch.brand')

export type Brand = 'subject' | 'condition' | 'rule' | 'policy' | 'packages' | 'text' | 'count'

export function brandOf(value: unknown): Brand | undefined {
  return (value as { [BRAND]?: Brand } | null | undefined)?.[BRAND]
}

/** Describes a value briefly, for an error about a wrong argument: `the string "src"`, `an array of 2 items`. */
export function describeValue(value: unknown): string {
  const brand = brandOf(value)
  if (brand === 'subject') return (value as { label: string }).label
  if (brand) return brand === 'packages' ? 'packages()' : `a ${brand === 'text' ? 'text matcher' : brand}`
  if (isMorphNode(value))
    return value.wasForgotten() ? 'a removed ts-morph node' : `a ts-morph ${value.getKindName()}`
  if (Array.isArray(value)) return `an array of ${plural(value.length, 'item')}`
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function'
  if (typeof value === 'object' && value !== null) return 'then' in value ? 'a promise' : 'an object'
  return typeof value === 'string' ? `the string ${JSON.stringify(value.slice(0, 80))}` : String(value)
}
