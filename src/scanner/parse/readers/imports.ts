import type { Node } from 'oxc-parser'
import type { DependencyKind, ImportedName, ImportFact, Reach } from '../../../facts/facts'
import type { LineMap } from '../../../support/text'
import { dottedName, isFunction, keyOf, stringOf, unwrap, type NodeOf } from './nodes'
import {
  addressIn,
  amdSources,
  bundlerReach,
  fixedPartsOf,
  globsAsText,
  importsAsText,
  isBundlerLoad,
  startsWorker,
} from './reaches'

type StaticImport = NodeOf<'ImportDeclaration' | 'ExportNamedDeclaration' | 'ExportAllDeclaration'>

/** An import that was found in text: in JSDoc or in a component's markup. */
export interface WrittenImport {
  specifier: string
  kind: DependencyKind
  offset: number
  names: string[]
  /** For each name, what the file's JSDoc calls it. */
  locals?: string[]
  computed?: boolean
  owner?: number
}

const MADE_REQUIRE = /(?:const|let|var)\s+([\w$]+)\s*(?::[\w\s.]+)?=\s*(?:\w+\.)?createRequire\(/g

// Flow has `import typeof` as well.
const isTypeKind = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof'

/** The `require(…)` or `import(…)` that an expression is, or takes one member of. */
export function loadIn(expression: Node | null | undefined): { call: Node; member?: Node } | undefined {
  const node = expression && unwrap(expression)
  if (node?.type === 'AwaitExpression') return loadIn(node.argument)
  if (node?.type === 'ImportExpression') return { call: node }
  if (node?.type === 'CallExpression') {
    const callee = unwrap(node.callee)
    const isRequire = callee.type === 'Identifier' ? callee.name === 'require' : isModuleRequire(callee)
    return isRequire && node.arguments.length === 1 ? { call: node } : undefined
  }
  if (node?.type !== 'MemberExpression' || keyOf(node.property, node.computed) === undefined) return undefined
  const object = unwrap(node.object)
  // `import('x').then` is a member of the promise, not of the module.
  const inner =
    object.type === 'ImportExpression' || object.type === 'MemberExpression' ? undefined : loadIn(object)
  return inner && !inner.member ? { call: inner.call, member: node.property } : undefined
}

const OTHER_REQUIRES = /^(?:module\.require|jest\.requireActual|vi\.importActual)$/
const RESOLUTION_MODE = /['"]resolution-mode['"]\s*:\s*['"](import|require)['"]/

function isModuleRequire(callee: Node): boolean {
  if (callee.type !== 'MemberExpression' || callee.object.type !== 'Identifier') return false
  return OTHER_REQUIRES.test(`${callee.object.name}.${keyOf(callee.property, callee.computed)}`)
}

/** Collects a file's imports. Each node is recorded once, by whoever knows most about it: the first. */
export class ImportReader {
  readonly facts: ImportFact[] = []
  /** By the index of their facts. An import that was found in text has none. */
  readonly nodes: Node[] = []
  readonly #indexes = new Map<Node, number>()
  #requires: string[] | undefined

  constructor(
    private readonly text: string,
    private readonly lines: LineMap,
    private readonly typesOnly: boolean,
  ) {}

  addStatic(node: StaticImport): number {
    return this.#once(node, () => {
      const isImport = node.type === 'ImportDeclaration'
      const whole = isTypeKind(isImport ? node.importKind : node.exportKind)
      const names =
        node.type === 'ExportAllDeclaration'
          ? [this.#name('*', node)]
          : node.specifiers.map((specifier) => this.#specified(specifier))
      const typeOnly = whole || (names.length > 0 && names.every((name) => name.typeOnly))
      return this.#fact(node, node.source!, isImport ? 'import' : 're-export', typeOnly, names)
    })
  }

  addImportEquals(node: NodeOf<'TSImportEqualsDeclaration'>, source: Node): number {
    const names = [this.#name('*', node.id, node.id.name)]
    return this.#once(node, () => this.#fact(node, source, 'require', isTypeKind(node.importKind), names))
  }

  addImportType(node: NodeOf<'TSImportType'>, owner: number | undefined): void {
    const name = (node.qualifier && dottedName(node.qualifier)?.split('.')[0]) ?? '*'
    const names = [this.#name(name, node.qualifier ?? node)]
    this.#once(node, () => ({ ...this.#fact(node, node.source, 'type-import', true, names), owner }))
  }

  /**
   * `into` is the pattern that receives the module, or `null` where the result is dropped.
   * With `binds`, the pattern's variables belong to the module's scope.
   */
  addLoad(
    { call, member }: { call: Node; member?: Node },
    owner?: number,
    into?: Node | null,
    binds?: boolean,
  ): number {
    return this.#once(call, () => {
      const localOf = (node: Node | null | undefined): string | undefined => {
        const target = node?.type === 'AssignmentPattern' ? node.left : node
        return binds && target?.type === 'Identifier' ? target.name : undefined
      }
      let names: ImportedName[] = into === null ? [] : [this.#name('*', into ?? call, localOf(into))]
      if (member) names = [this.#name(keyOf(member, false)!, member, localOf(into))]
      else if (into?.type === 'ObjectPattern') {
        names = into.properties.map((each) =>
          each.type === 'Property'
            ? this.#name(keyOf(each.key, each.computed) ?? '*', each, localOf(each.value))
            : this.#name('*', each, localOf(each.argument)),
        )
      }
      const isImport = call.type === 'ImportExpression'
      const source = isImport ? call.source : (call as NodeOf<'CallExpression'>).arguments[0]!
      return { ...this.#fact(call, source, isImport ? 'dynamic-import' : 'require', false, names), owner }
    })
  }

  /** Whether a call is of what `createRequire` made: at once, or under a name of its own. */
  callsMadeRequire({ callee, arguments: given }: NodeOf<'CallExpression'>): boolean {
    this.#requires ??= this.text.includes('createRequire')
      ? [...this.text.matchAll(MADE_REQUIRE)].map((match) => match[1]!)
      : []
    if (given.length !== 1) return false
    if (callee.type === 'Identifier') return this.#requires.includes(callee.name)
    return (
      callee.type === 'CallExpression' &&
      /\bcreateRequire$/.test(dottedName(callee.callee) ?? '') &&
      stringOf(given[0]) !== undefined
    )
  }

  /** A call that has a bundler or a runtime load files: a glob, a context, a worker, an address, or AMD's. */
  readCall(
    callee: string,
    call: NodeOf<'CallExpression' | 'NewExpression'>,
    owner: number | undefined,
    isModule: boolean,
  ): void {
    const add = (node: Node, source: Node, more: Partial<ImportFact>): void => {
      this.#once(node, () => ({ ...this.#fact(node, source, 'dynamic-import', false, []), owner, ...more }))
    }
    const addAddress = (node: Node, address: Node | undefined, via: Reach['via']): void => {
      if (address) add(node, address, { reach: { via, patterns: fixedPartsOf(address) } })
    }
    const [script] = call.arguments
    if (callee === 'URL') addAddress(call, addressIn(call), 'url')
    else if (script && startsWorker(callee)) {
      // A path may as well name a file of the build or of the site, so it counts only where it finds a source.
      if (fixedPartsOf(script)[0]!.startsWith('.')) addAddress(script, script, 'url')
      else addAddress(script, addressIn(script), 'worker')
    } else if (isBundlerLoad(callee)) {
      const asText = globsAsText(call) || undefined
      add(call, call, { reach: bundlerReach(callee, call), asText, names: [this.#name('*', call)] })
    } else if (!isModule) {
      for (const source of amdSources(callee, call))
        add(source, source, { kind: 'require', names: [this.#name('*', source)] })
    }
  }

  /** `import('a').then(…)`: the name that stands for the module, and the pattern that receives it. */
  readThen(
    { callee, arguments: [callback] }: NodeOf<'CallExpression'>,
    owner: number | undefined,
  ): { module: ImportedName; into: Node } | undefined {
    if (callee.type !== 'MemberExpression' || keyOf(callee.property, callee.computed) !== 'then')
      return undefined
    const call = unwrap(callee.object)
    const into = isFunction(callback) ? callback.params[0] : undefined
    if (call.type !== 'ImportExpression' || !into) return undefined
    const module = this.facts[this.addLoad({ call }, owner)]!.names[0]!
    if (into.type === 'ObjectPattern')
      module.takes = into.properties.map(
        (each) => (each.type === 'Property' && keyOf(each.key, each.computed)) || '*',
      )
    return { module, into }
  }

  addWritten({ specifier, kind, offset, names, locals, computed, owner }: WrittenImport): void {
    const position = this.lines.at(offset)
    const typeOnly = kind === 'type-import'
    const imported = names.map((name, at) => ({ name, local: locals?.[at], ...position }))
    this.facts.push({
      specifier,
      kind,
      typeOnly,
      names: imported,
      ...position,
      // An import with a name belongs to whatever uses that name.
      owner: locals ? undefined : owner,
      computed: computed || undefined,
    })
  }

  #once(node: Node, make: () => ImportFact): number {
    let index = this.#indexes.get(node)
    if (index === undefined) {
      this.#indexes.set(node, (index = this.facts.push(make()) - 1))
      this.nodes[index] = node
    }
    return index
  }

  #fact(
    node: Node,
    source: Node,
    kind: DependencyKind,
    typeOnly: boolean,
    names: ImportedName[],
  ): ImportFact {
    const literal = stringOf(unwrap(source))
    const specifier = literal ?? this.text.slice(source.start, source.end).replace(/\s+/g, ' ').slice(0, 200)
    const { line, column } = this.lines.at(node.start)
    const computed = literal === undefined || undefined
    const fact: ImportFact = {
      specifier,
      kind,
      typeOnly: typeOnly || this.typesOnly,
      names,
      line,
      column,
      computed,
    }
    const patterns = computed ? fixedPartsOf(source) : [specifier]
    if (computed && patterns[0] !== '') fact.reach = { via: 'template', patterns }
    if (importsAsText(patterns.at(-1)!)) fact.asText = true
    const mode =
      node.end - source.end > 20 ? RESOLUTION_MODE.exec(this.text.slice(source.end, node.end)) : null
    if (mode) fact.mode = mode[1] as ImportFact['mode']
    return fact
  }

  #specified(node: Extract<StaticImport, { specifiers: unknown }>['specifiers'][number]): ImportedName {
    switch (node.type) {
      case 'ImportSpecifier':
        return this.#name(
          keyOf(node.imported, false)!,
          node.imported,
          node.local.name,
          isTypeKind(node.importKind),
        )
      case 'ExportSpecifier':
        return this.#name(keyOf(node.local, false)!, node.local, undefined, isTypeKind(node.exportKind))
      default:
        return this.#name(node.type === 'ImportDefaultSpecifier' ? 'default' : '*', node, node.local.name)
    }
  }

  #name(name: string, node: Node, local?: string, typeOnly?: boolean): ImportedName {
    const { line, column } = this.lines.at(node.start)
    return { name, local, typeOnly: typeOnly || undefined, line, column }
  }
}
