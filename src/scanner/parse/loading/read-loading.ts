import type { Node, Program } from 'oxc-parser'
import { HOISTED, BindingKind, StepFlag, TOP, UNKNOWN, type LoadingFacts } from '../../../facts/loading'
import type { Component } from '../../../support/component'
import { isDeclarationFile } from '../../../support/paths'
import type { LineMap } from '../../../support/text'
import type { ImportReader } from '../readers/imports'
import type { NodeOf } from '../readers/nodes'
import { mockedBy } from './mocks'
import { declarationIn, declaredName, Scope } from './terms/scope'
import { StatementWalker } from './steps/statements'
import { Terms } from './terms/terms'
import { TopLevel } from './steps/top-level'

export interface Parsed {
  path: string
  program: Program
  lines: LineMap
  imports: ImportReader
  component?: Component
}

/** Adds what only the top of a file has: imports and exports. */
class FileWalker extends StatementWalker {
  file(statements: readonly Node[], imports: ReadonlyMap<Node, number>, runs: (node: Node) => boolean): void {
    const scope = new Scope(undefined, TOP).hoist(statements, true)
    const top = this.top!
    for (const statement of statements.filter(runs)) {
      const node = declarationIn(statement)
      const name = node.type === 'FunctionDeclaration' ? declaredName(node) : undefined
      if (name !== undefined) top.declare(name, BindingKind.var, HOISTED, this.terms.of(node, scope))
    }
    for (const statement of statements) {
      const from = imports.get(statement) ?? imports.get(declarationIn(statement))
      if (from !== undefined) this.steps.push(StepFlag.load, from, 0, 0)
      else if (!runs(statement)) continue
      else if (statement.type === 'ExportDefaultDeclaration') this.#exportDefault(statement, scope)
      else if (statement.type === 'TSExportAssignment') {
        this.kept(statement.expression, scope)
        top.assignWhole(statement.expression, scope, this.now)
      } else this.walk(statement, scope)
      const node = declarationIn(statement)
      const declared = node.type === 'FunctionDeclaration' && top.variables.get(declaredName(node) ?? '')
      if (declared && node !== statement && this.now > 0) declared[4] = this.now
    }
  }

  #exportDefault({ declaration }: NodeOf<'ExportDefaultDeclaration'>, scope: Scope): void {
    const top = this.top!
    if (/^TS(?:InterfaceDeclaration|DeclareFunction)$/.test(declaration.type)) return
    this.walk(declaration, scope)
    const { type } = declaration
    const name =
      type === 'Identifier' ? declaration.name : type.endsWith('Declaration') && declaredName(declaration)
    const named = name ? top.variables.get(name) : undefined
    const value = this.terms.of(declaration, scope)
    // For an older target too, a class becomes the default export only after its static initialisers.
    if (named && type !== 'Identifier')
      top.variables.set('default', ['default', named[1], named[2], named[3]])
    else if (type === 'FunctionDeclaration') top.declare('default', BindingKind.var, HOISTED, value)
    else {
      const isClass = type === 'ClassDeclaration' || named?.[1] === BindingKind.class
      top.declare('default', isClass ? BindingKind.class : BindingKind.constant, this.now, value)
    }
  }

  /** A component's file exports it last of all. */
  exportComponent(): void {
    this.top!.declare('default', BindingKind.lexical, this.now, UNKNOWN)
  }
}

export function readLoading({ path, program, lines, imports, component }: Parsed): LoadingFacts {
  if (isDeclarationFile(path)) return []
  const statics = new Map<Node, number>()
  const requires = new Map<Node, number>()
  const dynamics = new Map<Node, number>()
  imports.nodes.forEach((node, from) => {
    if (node.type.endsWith('Declaration')) statics.set(node, from)
    else if (node.type === 'ImportExpression' && !imports.facts[from]!.filePattern) dynamics.set(node, from)
    else if (node.type === 'CallExpression' && imports.facts[from]!.kind === 'require')
      requires.set(node, from)
  })
  const terms = new Terms(requires, dynamics)
  const top = new TopLevel(terms)
  const walker = new FileWalker(terms, lines, [], top)
  const later = component?.perInstance ?? []
  walker.file(program.body, statics, ({ start }) => !later.some(([from, to]) => from <= start && start < to))
  if (component) walker.exportComponent()

  for (const { term, scope, code } of terms.pending) {
    const body = new StatementWalker(terms, lines, term[2])
    if (Array.isArray(code)) for (const field of code) body.walk(field, scope)
    else term[3] = body.function(code, scope)
  }
  for (const [name, instance] of terms.instances) {
    const variable = top.variables.get(name)
    if (variable && variable[3] < 0) variable[3] = instance
  }
  const facts: LoadingFacts = [walker.steps, terms.list, [...top.variables.values()]]
  const mocks = program.body.flatMap((statement) => mockedBy(statement) ?? [])
  if (mocks.length > 0) facts[3] = mocks
  return facts
}
