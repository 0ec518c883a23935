// Records after which step each top-level variable, and each CommonJS export, has its value.
import type { Node } from 'oxc-parser'
import {
  BindingKind,
  MODULE_EXPORTS,
  Op,
  Slot,
  TOP_LEVEL,
  UNKNOWN,
  type BindingFact,
} from '../../../../facts/loading'
import { dottedName, keyOf, stringOf, unwrap, type NodeOf } from '../../readers/nodes'
import type { LexicalScope } from '../terms/scope'
import type { TermBuilder } from '../terms/terms'

/** A `BindingFact` while it can still change. */
interface TopLevelVariable {
  kind: number
  initialisedAt: number
  value: number
  downlevelAt?: number
}

const IS_EXPORTS = /^(?:module\.)?exports$/

export class TopLevelBindings {
  readonly variables = new Map<string, TopLevelVariable>()
  /** Declared with `var` and no value, so the first assignment initialises them. */
  readonly #unassigned = new Set<string>()
  /** The variables that hold the `exports` object. */
  readonly #exportsAliases = new Set<string>()
  /** The object literal that was last assigned to `module.exports`. */
  #exportsLiteral: NodeOf<'ObjectExpression'> | undefined

  constructor(private readonly terms: TermBuilder) {}

  /** The first declaration of a name counts. A namespace that merges with it becomes an object with that as its base. */
  declare(name: string, kind: number, initialisedAt: number, value: number, downlevelAt?: number): void {
    const earlier = this.variables.get(name)
    const added = this.terms.list[value]
    if (this.terms.isExports(value)) this.#exportsAliases.add(name)
    if (!earlier) this.variables.set(name, { kind, initialisedAt, value, downlevelAt })
    else if (added?.[0] === Op.object && added[Slot.base] === UNKNOWN && value !== earlier.value)
      [added[Slot.base], earlier.value] = [earlier.value, value]
  }

  toFacts(): BindingFact[] {
    return Array.from(
      this.variables,
      ([name, { kind, initialisedAt, value, downlevelAt = initialisedAt }]) => {
        const fact: BindingFact = [name, kind, initialisedAt, value]
        if (downlevelAt !== initialisedAt) fact.push(downlevelAt)
        return fact
      },
    )
  }

  declareUnassigned(name: string): void {
    if (!this.variables.has(name)) this.#unassigned.add(name)
  }

  /** A top-level assignment to an export, a variable or a member. `replaces` is false where it may not run. */
  assign(
    { left, right }: NodeOf<'AssignmentExpression'>,
    scope: LexicalScope,
    step: number,
    replaces: boolean,
  ): void {
    const [root, ...path] = dottedName(left)?.split('.') ?? []
    const local = root === undefined ? undefined : scope.find(root)
    if (root === undefined || (local && !local.isTopLevel) || isPlaceholder(right)) return
    if (!local && root === 'module' && path[0] === 'exports') {
      if (path.length === 1) this.assignModuleExports(right, scope, step)
      else this.#assignExport(path.slice(1), right, scope, step)
    } else if (local ? this.#exportsAliases.has(root) : root === 'exports' || root === 'this')
      this.#assignExport(path, right, scope, step)
    else if (local && path.length === 0 && this.#unassigned.delete(root))
      this.declare(root, BindingKind.var, step, this.terms.of(right, scope))
    const variable = local && this.variables.get(root)
    if (variable && path.length === 0 && replaces) variable.value = UNKNOWN
    // A function declaration is hoisted, but `f.options = …` sets its member only here.
    if (local?.isHoisted && path.length === 1 && !(path[0]! in Function))
      this.declare(`${root}.${path[0]}`, BindingKind.var, step, UNKNOWN)
    if (local) this.#addMember(root, path, right, scope)
  }

  /** `module.exports = value` and `export = value`. The last one counts. */
  assignModuleExports(value: Node, scope: LexicalScope, step: number): void {
    let node = unwrap(value)
    while (node.type === 'AssignmentExpression') node = unwrap(node.right)
    const isMerge = node.type === 'CallExpression' && dottedName(node.callee) === 'Object.assign'
    const assigned =
      dottedName(isMerge ? ((node as NodeOf<'CallExpression'>).arguments[0] ?? node) : node) ?? ''
    if (IS_EXPORTS.test(assigned) || this.#exportsAliases.has(assigned)) return
    if (node.type === 'Identifier') this.#exportsAliases.add(node.name)
    this.#keepReplacedExports()
    this.#exportsLiteral = node.type === 'ObjectExpression' ? node : undefined
    this.#setExport(MODULE_EXPORTS, step, this.terms.of(node, scope))
  }

  /** `Object.assign(exports, { … })` and `Object.defineProperty(exports, …)`. */
  defineExports(
    { callee, arguments: [target, ...rest] }: NodeOf<'CallExpression'>,
    scope: LexicalScope,
    step: number,
  ): void {
    if (!target || !IS_EXPORTS.test(dottedName(target) ?? '')) return
    const name = dottedName(callee)
    const defined = name === 'Object.defineProperty' ? stringOf(rest[0]) : undefined
    if (defined && defined !== '__esModule') this.#assignExport([defined], undefined, scope, step)
    for (const source of name === 'Object.assign' ? rest : []) {
      for (const each of source.type === 'ObjectExpression' ? source.properties : []) {
        const key = each.type === 'Property' && keyOf(each.key, each.computed)
        if (key) this.#assignExport([key], each.value, scope, step)
      }
    }
  }

  /** When `module.exports = { a }` is replaced, a file that has required it already keeps `a`, so that stays an export. */
  #keepReplacedExports(): void {
    const step = this.variables.get(MODULE_EXPORTS)?.initialisedAt
    for (const each of this.#exportsLiteral?.properties ?? []) {
      const key = each.type === 'Property' && keyOf(each.key, each.computed)
      if (key) this.declare(`exports.${key}`, BindingKind.var, step!, UNKNOWN)
    }
  }

  #setExport(name: string, initialisedAt: number, value: number): void {
    this.variables.set(name, { kind: BindingKind.var, initialisedAt, value })
  }

  #assignExport([key, ...path]: string[], value: Node | undefined, scope: LexicalScope, step: number): void {
    if (key === undefined) return
    const name = `exports.${key}`
    if (path.length === 0 && !this.variables.has(name))
      this.#setExport(name, step, this.terms.of(value, scope))
    else this.#addMember(name, path, value, scope)
  }

  /** Remembers the value of `a = …`, `a.b = …` and `a.prototype.b = …`, so that a later call of it can be followed. */
  #addMember(name: string, path: string[], value: Node | undefined, scope: LexicalScope): void {
    const { terms } = this
    const variable = this.variables.get(name)
    const isPlain = path.length < 2 || (path.length === 2 && path[0] === 'prototype')
    const term = variable && isPlain ? terms.of(value, scope) : UNKNOWN
    if (!variable || term < 0) return
    if (path.length === 0 && variable.value < 0) variable.value = term
    if (path.length === 0) return
    if (terms.opOf(variable.value) !== Op.object)
      variable.value = terms.add([Op.object, TOP_LEVEL, [], variable.value])
    const object = terms.list[variable.value]!
    if (object[0] === Op.object) object[Slot.ownMembers].push([path.join('.'), term])
  }
}

/** Compiled CommonJS starts with `exports.a = exports.b = void 0`, which initialises nothing. */
function isPlaceholder(value: Node): boolean {
  if (value.type === 'AssignmentExpression') return isPlaceholder(value.right)
  if (value.type === 'Identifier') return value.name === 'undefined'
  return value.type === 'UnaryExpression' && value.operator === 'void'
}
