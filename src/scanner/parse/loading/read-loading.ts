// Summarises a file for the load check: turns its syntax tree into the steps, terms and bindings of facts/loading.ts.
// steps/ walks the code in the order in which it runs, and terms/ describes the values that it meets on the way. The
// walker is one class in layers, each of which adds a kind of syntax: flow, references, expressions, classes, control,
// statements, and here the file.
import type { Node, Program } from 'oxc-parser'
import {
  HOISTED,
  BindingKind,
  Slot,
  StepFlag,
  TOP_LEVEL,
  UNKNOWN,
  type LoadingFacts,
} from '../../../facts/loading'
import type { Component } from '../../../support/component'
import { isDeclarationFile } from '../../../support/paths'
import type { LineMap } from '../../../support/text'
import type { ImportReader } from '../readers/imports'
import type { NodeOf } from '../readers/nodes'
import { mockedSpecifierOf } from './mocks'
import { StatementWalker } from './steps/statements'
import { TopLevelBindings } from './steps/top-level'
import { declarationIn, declaredName, LexicalScope } from './terms/scope'
import { TermBuilder } from './terms/terms'

export interface LoadingInput {
  path: string
  program: Program
  lines: LineMap
  imports: ImportReader
  component?: Component
}

/** Walks a file's top level: the statements, and also the imports and exports that only it can have. */
class FileWalker extends StatementWalker {
  walkFile(
    statements: readonly Node[],
    imports: ReadonlyMap<Node, number>,
    runsAtLoad: (node: Node) => boolean,
  ): void {
    const scope = new LexicalScope(undefined, TOP_LEVEL).hoist(statements, true)
    const top = this.topLevel!
    for (const statement of statements.filter(runsAtLoad)) {
      const node = declarationIn(statement)
      const name = node.type === 'FunctionDeclaration' ? declaredName(node) : undefined
      if (name !== undefined) top.declare(name, BindingKind.var, HOISTED, this.terms.of(node, scope))
    }
    for (const statement of statements) {
      const importIndex = imports.get(statement) ?? imports.get(declarationIn(statement))
      if (importIndex !== undefined) this.steps.push(StepFlag.load, importIndex, 0, 0)
      else if (!runsAtLoad(statement)) continue
      else if (statement.type === 'ExportDefaultDeclaration') this.#exportDefault(statement, scope)
      else if (statement.type === 'TSExportAssignment') {
        this.walkStored(statement.expression, scope)
        top.assignModuleExports(statement.expression, scope, this.stepCount)
      } else this.walk(statement, scope)
      const node = declarationIn(statement)
      const declared = node.type === 'FunctionDeclaration' && top.variables.get(declaredName(node) ?? '')
      // TypeScript before 5.5 assigns `exports.f = f` only where `export function f` is written.
      if (declared && node !== statement && this.stepCount > 0) declared.downlevelAt = this.stepCount
    }
  }

  #exportDefault({ declaration }: NodeOf<'ExportDefaultDeclaration'>, scope: LexicalScope): void {
    const top = this.topLevel!
    if (/^TS(?:InterfaceDeclaration|DeclareFunction)$/.test(declaration.type)) return
    this.walk(declaration, scope)
    const { type } = declaration
    const name =
      type === 'Identifier' ? declaration.name : type.endsWith('Declaration') && declaredName(declaration)
    const named = name ? top.variables.get(name) : undefined
    const value = this.terms.of(declaration, scope)
    // For an older target too, a class becomes the default export only after its static initialisers.
    if (named && type !== 'Identifier') top.variables.set('default', { ...named, downlevelAt: undefined })
    else if (type === 'FunctionDeclaration') top.declare('default', BindingKind.var, HOISTED, value)
    else {
      const isClass = type === 'ClassDeclaration' || named?.kind === BindingKind.class
      top.declare('default', isClass ? BindingKind.class : BindingKind.constant, this.stepCount, value)
    }
  }

  /** The compiled form of a Vue or Svelte file ends with `export default component`. */
  exportComponent(): void {
    this.topLevel!.declare('default', BindingKind.lexical, this.stepCount, UNKNOWN)
  }
}

export function readLoading({ path, program, lines, imports, component }: LoadingInput): LoadingFacts {
  if (isDeclarationFile(path)) return []
  const staticImports = new Map<Node, number>()
  const requires = new Map<Node, number>()
  const dynamicImports = new Map<Node, number>()
  imports.nodes.forEach((node, importIndex) => {
    if (node.type.endsWith('Declaration')) staticImports.set(node, importIndex)
    else if (node.type === 'ImportExpression' && !imports.facts[importIndex]!.filePattern)
      dynamicImports.set(node, importIndex)
    else if (node.type === 'CallExpression' && imports.facts[importIndex]!.kind === 'require')
      requires.set(node, importIndex)
  })
  const terms = new TermBuilder(requires, dynamicImports)
  const top = new TopLevelBindings(terms)
  const walker = new FileWalker(terms, lines, [], top)
  // Code such as `<script setup>` runs for each instance of a component, and not when its file loads.
  const perInstance = component?.perInstance ?? []
  const runsAtLoad = ({ start }: Node): boolean =>
    !perInstance.some(([from, to]) => from <= start && start < to)
  walker.walkFile(program.body, staticImports, runsAtLoad)
  if (component) walker.exportComponent()

  // Walking a function can find more functions, which join the list as it is read.
  for (const { term, scope, code } of terms.pendingBodies) {
    const body = new StatementWalker(terms, lines, term[Slot.steps])
    if (Array.isArray(code)) for (const field of code) body.walk(field, scope)
    else term[Slot.returns] = body.walkFunction(code, scope)
  }
  for (const [name, instance] of terms.instances) {
    const variable = top.variables.get(name)
    if (variable && variable.value < 0) variable.value = instance
  }
  const facts: LoadingFacts = [walker.steps, terms.list, top.toFacts()]
  const mocks = program.body.flatMap((statement) => mockedSpecifierOf(statement) ?? [])
  if (mocks.length > 0) facts[3] = mocks
  return facts
}
