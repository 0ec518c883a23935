import type { Node } from 'oxc-parser'
import type { DependencyKind, ImportedName, ImportFact, FilePattern } from '../../../facts/facts'
import { isRelative } from '../../../support/paths'
import type { LineMap } from '../../../support/text'
import { dottedName, keyOf, stringOf, unwrap, type NodeOf } from './nodes'
import {
  addressIn,
  amdSources,
  bundlerReach,
  choicesOf,
  fixedPartsOf,
  globsAsText,
  importsAsText,
  isBundlerLoad,
  startsWorker,
} from './file-patterns'

type Call = NodeOf<'CallExpression' | 'NewExpression'>
type StaticImport = NodeOf<'ImportDeclaration' | 'ExportNamedDeclaration' | 'ExportAllDeclaration'>

/** An import that was found in text: in a comment, or in a component's `<script src>`. */
export interface ImportInText {
  specifier: string
  kind: DependencyKind
  offset: number
  names: string[]
  /** For each name, what the file's JSDoc calls it. */
  locals?: string[]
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
/** These start from another module's folder: that of the main one, or of whichever loaded this one. */
const FOREIGN_REQUIRES = /^(?:(require\.main|process\.mainModule)|module\.parent)\.require$/
const RESOLUTION_MODE = /['"]resolution-mode['"]\s*:\s*['"](import|require)['"]/

function isModuleRequire(callee: Node): boolean {
  if (
    callee.type !== 'MemberExpression' ||
    !/^(?:require|import)/.test(keyOf(callee.property, callee.computed) ?? '')
  )
    return false
  const name = dottedName(callee) ?? ''
  return OTHER_REQUIRES.test(name) || FOREIGN_REQUIRES.test(name)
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
   * With `binds`, the pattern's variables belong to the module's scope. Gives the index of the first fact.
   */
  addLoad(
    { call, member }: { call: Node; member?: Node },
    owner?: number,
    into?: Node | null,
    binds?: boolean,
  ): number {
    const isImport = call.type === 'ImportExpression'
    const source = isImport ? call.source : (call as NodeOf<'CallExpression'>).arguments[0]!
    if (this.#indexes.has(call)) return this.#indexes.get(call)!
    const names = this.#namesTaken(call, member, into, binds)
    const kind = isImport ? 'dynamic-import' : 'require'
    const choices = choicesOf(source)
    const foreign = isImport ? null : FOREIGN_REQUIRES.exec(dottedName((call as Call).callee) ?? '')
    const factFor = (written: Node): ImportFact => {
      const fact = { ...this.#fact(call, written, kind, false, names), owner }
      if (!foreign || !(fact.computed || isRelative(fact.specifier))) return fact
      const reach =
        foreign[1] && !fact.computed ? { via: 'main' as const, patterns: [fact.specifier] } : undefined
      return { ...fact, computed: true, filePattern: reach }
    }
    if (choices[0] === source) return this.#once(call, () => factFor(source))

    // Each side of `import(a ? 'b' : 'c')` is an import. One that cannot be followed goes by the whole expression.
    const isNamed = (each: Node): boolean => fixedPartsOf(each)[0] !== ''
    const first = this.facts.length
    if (!choices.every(isNamed)) this.#once(call, () => factFor(source))
    for (const each of choices.filter(isNamed)) this.#once(each, () => factFor(each))
    this.#indexes.set(call, first)
    return first
  }

  /** The facts that one load gave, from the index of the first. They share their names. */
  sidesOf(first: number): number[] {
    const sides = [first]
    while (this.facts[first + sides.length]?.names === this.facts[first]!.names)
      sides.push(first + sides.length)
    return sides
  }

  /** `declare module 'a' { … }` in a module. What it names of `a` is noted on the result. */
  addAugmentation(source: Node): ImportedName {
    const names = [{ ...this.#name('*', source), usedNames: [] }]
    const reach: FilePattern = { via: 'augmentation', patterns: [] }
    this.#once(source, () => ({
      ...this.#fact(source, source, 'type-import', true, names),
      filePattern: reach,
    }))
    return names[0]!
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
  readCall(callee: string, call: Call, owner: number | undefined, isModule: boolean): void {
    const add = (node: Node, source: Node, more: Partial<ImportFact>): void => {
      this.#once(node, () => ({ ...this.#fact(node, source, 'dynamic-import', false, []), owner, ...more }))
    }
    const addAddress = (node: Node, address: Node | undefined, via: FilePattern['via']): void => {
      const choices = address ? choicesOf(address) : []
      for (const each of choices)
        add(choices.length > 1 ? each : node, each, { filePattern: { via, patterns: fixedPartsOf(each) } })
    }
    const [script] = call.arguments
    if (callee === 'URL') addAddress(call, addressIn(call), 'url')
    else if (script && startsWorker(callee)) {
      for (const each of choicesOf(script)) {
        // A path may as well name a file of the build or of the site, so it counts only where it finds a source.
        if (fixedPartsOf(each)[0]!.startsWith('.')) addAddress(each, each, 'url')
        else addAddress(each, addressIn(each), 'worker')
      }
    } else if (isBundlerLoad(callee)) {
      const asText = globsAsText(call) || undefined
      add(call, call, { filePattern: bundlerReach(callee, call), asText, names: [this.#name('*', call)] })
    } else if (!isModule) {
      for (const source of amdSources(callee, call))
        add(source, source, { kind: 'require', names: [this.#name('*', source)] })
    }
  }

  addFromText({ specifier, kind, offset, names, locals, owner }: ImportInText): void {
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
    })
  }

  #namesTaken(call: Node, member: Node | undefined, into?: Node | null, binds?: boolean): ImportedName[] {
    const localOf = (node: Node | null | undefined): string | undefined => {
      const target = node?.type === 'AssignmentPattern' ? node.left : node
      return binds && target?.type === 'Identifier' ? target.name : undefined
    }
    if (member) return [this.#name(keyOf(member, false)!, member, localOf(into))]
    if (into?.type !== 'ObjectPattern')
      return into === null ? [] : [this.#name('*', into ?? call, localOf(into))]
    return into.properties.map((each) =>
      each.type === 'Property'
        ? this.#name(keyOf(each.key, each.computed) ?? '*', each, localOf(each.value))
        : this.#name('*', each, localOf(each.argument)),
    )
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
    if (computed && patterns[0] !== '') fact.filePattern = { via: 'template', patterns }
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
