// The readers in this folder turn syntax nodes into a file's facts: its imports (here), its exports (exports.ts) and
// its declarations (declarations.ts). ExportReader starts them on the top-level statements. The walk in ../walk then
// calls them for whatever lies deeper, such as a `require` in a function.
import type { Node } from 'oxc-parser'
import type { DependencyKind, FilePattern, ImportedName, ImportFact } from '../../../facts/facts'
import { isRelative } from '../../../support/paths'
import type { LineMap } from '../../../support/text'
import { alternativesOf, filesMentionedBy, fixedPartsOf, importsAsText } from './file-patterns'
import { createdRequiresIn, isCreatedRequireCall, requiringModuleOf, type LoadCall } from './load-calls'
import { dottedName, firstNameOf, keyOf, stringOf, unwrap, type CallOrNew, type NodeOf } from './nodes'

type StaticImportNode = NodeOf<'ImportDeclaration' | 'ExportNamedDeclaration' | 'ExportAllDeclaration'>
type SpecifierNode = Extract<StaticImportNode, { specifiers: unknown }>['specifiers'][number]

/** An import that has no syntax node: one in a comment, or a component's `<script src>`. */
export interface ImportInText {
  specifier: string
  kind: DependencyKind
  offset: number
  names: string[]
  /** For each name, what the file's JSDoc calls it. */
  locals?: string[]
  owner?: number
}

const RESOLUTION_MODE = /['"]resolution-mode['"]\s*:\s*['"](import|require)['"]/

// Flow has `import typeof` as well.
const isTypeKind = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof'

/**
 * Collects a file's imports. A node may be added twice, and the first time counts. The walk goes from the outside in,
 * so the first caller knows most: it sees `const { a } = require('m')`, where the second sees only `require('m')`.
 */
export class ImportReader {
  readonly facts: ImportFact[] = []
  /** The node of each fact, at the same index. An `ImportInText` leaves a hole. */
  readonly nodes: Node[] = []
  readonly #indexes = new Map<Node, number>()
  #createdRequires: string[] | undefined

  constructor(
    private readonly text: string,
    private readonly lines: LineMap,
    private readonly isDeclarationFile: boolean,
  ) {}

  /** Adds `import … from` or `export … from`, and returns the index of its fact. */
  addStatic(node: StaticImportNode): number {
    return this.#addOnce(node, () => {
      const isImport = node.type === 'ImportDeclaration'
      const names =
        node.type === 'ExportAllDeclaration'
          ? [this.#name('*', node)]
          : node.specifiers.map((specifier) => this.#nameOfSpecifier(specifier))
      const typeOnly =
        isTypeKind(isImport ? node.importKind : node.exportKind) ||
        (names.length > 0 && names.every((name) => name.typeOnly))
      return this.#fact(node, node.source!, isImport ? 'import' : 're-export', typeOnly, names)
    })
  }

  /** Adds `import a = require('a')`. */
  addImportEquals(node: NodeOf<'TSImportEqualsDeclaration'>, source: Node): void {
    const names = [this.#name('*', node.id, node.id.name)]
    this.#addOnce(node, () => this.#fact(node, source, 'require', isTypeKind(node.importKind), names))
  }

  /** Adds `import('a').B` in a type. */
  addImportType(node: NodeOf<'TSImportType'>, owner: number | undefined): void {
    const name = firstNameOf((node.qualifier && dottedName(node.qualifier)) ?? '*')
    const names = [this.#name(name, node.qualifier ?? node)]
    this.#addOnce(node, () => ({ ...this.#fact(node, node.source, 'type-import', true, names), owner }))
  }

  /**
   * Adds a `require(…)` or an `import(…)`, and returns the index of its first fact. `pattern` receives the module, and
   * is `null` if the result is unused. `isTopLevel` says that the pattern's variables are in the file's own scope.
   */
  addLoad(load: LoadCall, owner?: number, pattern?: Node | null, isTopLevel?: boolean): number {
    const { call } = load
    if (this.#indexes.has(call)) return this.#indexes.get(call)!
    const isImport = call.type === 'ImportExpression'
    const source = isImport ? call.source : (call as CallOrNew).arguments[0]!
    const names = this.#namesOfLoad(load, pattern, isTopLevel)
    const requiringModule = requiringModuleOf(call)
    const factFor = (specifier: Node): ImportFact => {
      const fact = {
        ...this.#fact(call, specifier, isImport ? 'dynamic-import' : 'require', false, names),
        owner,
      }
      if (requiringModule === 'self' || !(fact.computed || isRelative(fact.specifier))) return fact
      // The path starts from another module's folder, so it cannot be resolved like an ordinary specifier.
      const filePattern: FilePattern | undefined =
        requiringModule === 'main' && !fact.computed ? { via: 'main', patterns: [fact.specifier] } : undefined
      return { ...fact, computed: true, filePattern }
    }
    const alternatives = alternativesOf(source)
    if (alternatives[0] === source) return this.#addOnce(call, () => factFor(source))

    // `import(a ? 'b' : 'c')` is two imports. If a side has no fixed start, the whole expression is one more, computed.
    const hasFixedStart = (each: Node): boolean => fixedPartsOf(each)[0] !== ''
    const first = this.facts.length
    if (!alternatives.every(hasFixedStart)) this.#addOnce(call, () => factFor(source))
    for (const each of alternatives.filter(hasFixedStart)) this.#addOnce(each, () => factFor(each))
    this.#indexes.set(call, first)
    return first
  }

  /** The indexes of all facts of one load, given the first. They follow each other, and share one array of names. */
  indexesOfLoad(first: number): number[] {
    const indexes = [first]
    while (this.facts[first + indexes.length]?.names === this.facts[first]!.names)
      indexes.push(first + indexes.length)
    return indexes
  }

  /** Adds a module's `declare module 'a' { … }`. The caller notes on the result which exports of `a` the block uses. */
  addAugmentation(source: Node): ImportedName {
    const name = { ...this.#name('*', source), usedNames: [] }
    this.#addOnce(source, () => ({
      ...this.#fact(source, source, 'type-import', true, [name]),
      filePattern: { via: 'augmentation', patterns: [] },
    }))
    return name
  }

  callsCreatedRequire(call: NodeOf<'CallExpression'>): boolean {
    return isCreatedRequireCall(call, (this.#createdRequires ??= createdRequiresIn(this.text)))
  }

  /** Adds the files that a call names in another way than `require` does: by a glob or a URL, for example. */
  readCall(callee: string, call: CallOrNew, owner: number | undefined, isEsModule: boolean): void {
    const mentions = filesMentionedBy(callee, call, isEsModule)
    if (!mentions) return
    for (const { node, source, usesExports, ...fields } of mentions) {
      const names = usesExports ? [this.#name('*', node)] : []
      this.#addOnce(node, () => ({
        ...this.#fact(node, source, 'dynamic-import', false, names),
        owner,
        ...fields,
      }))
    }
  }

  addFromText({ specifier, kind, offset, names, locals, owner }: ImportInText): void {
    const position = this.lines.at(offset)
    this.facts.push({
      specifier,
      kind,
      typeOnly: kind === 'type-import',
      names: names.map((name, at) => ({ name, local: locals?.[at], ...position })),
      ...position,
      // An import with a local name belongs to the declarations that use that name.
      owner: locals ? undefined : owner,
    })
  }

  #namesOfLoad({ call, member }: LoadCall, pattern?: Node | null, isTopLevel?: boolean): ImportedName[] {
    const localOf = (node: Node | null | undefined): string | undefined => {
      const target = node?.type === 'AssignmentPattern' ? node.left : node
      return isTopLevel && target?.type === 'Identifier' ? target.name : undefined
    }
    if (member) return [this.#name(keyOf(member, false)!, member, localOf(pattern))]
    if (pattern === null) return []
    if (pattern?.type !== 'ObjectPattern') return [this.#name('*', pattern ?? call, localOf(pattern))]
    return pattern.properties.map((each) =>
      each.type === 'Property'
        ? this.#name(keyOf(each.key, each.computed) ?? '*', each, localOf(each.value))
        : this.#name('*', each, localOf(each.argument)),
    )
  }

  #addOnce(node: Node, create: () => ImportFact): number {
    let index = this.#indexes.get(node)
    if (index === undefined) {
      this.#indexes.set(node, (index = this.facts.push(create()) - 1))
      this.nodes[index] = node
    }
    return index
  }

  /** `node` is the whole import, and `source` the expression of its specifier. */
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
      typeOnly: typeOnly || this.isDeclarationFile,
      names,
      line,
      column,
      computed,
    }
    const patterns = computed ? fixedPartsOf(source) : [specifier]
    if (computed && patterns[0] !== '') fact.filePattern = { via: 'template', patterns }
    if (importsAsText(patterns.at(-1)!)) fact.asText = true
    // `with { 'resolution-mode': 'require' }` follows the specifier, and needs more room than most imports have there.
    const mode =
      node.end - source.end > 20 ? RESOLUTION_MODE.exec(this.text.slice(source.end, node.end)) : null
    if (mode) fact.mode = mode[1] as ImportFact['mode']
    return fact
  }

  #nameOfSpecifier(node: SpecifierNode): ImportedName {
    switch (node.type) {
      case 'ImportSpecifier': {
        const { imported, local, importKind } = node
        return this.#name(keyOf(imported, false)!, imported, local.name, isTypeKind(importKind))
      }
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
