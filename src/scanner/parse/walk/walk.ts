// This folder makes the one pass over a file's whole syntax tree. The pass finds out which names the code uses, and
// whether each is a global, an import, a declaration or a mere local. On its way it also finds what the top level does
// not show: nested classes, `require(…)` and `exports.a = …`.
//
// walker.ts hands each node to one of three collectors: bindings.ts for code that declares a name, uses.ts for code
// that uses one, and module-visitor.ts for imports and exports. Names are looked up last, in use-collector.ts.
import type { Program } from 'oxc-parser'
import { UseFlag, type UseFact } from '../../../facts/uses'
import type { LineMap } from '../../../support/text'
import type { DeclarationReader } from '../readers/declarations'
import type { MarkupName } from '../readers/markup'
import { firstNameOf } from '../readers/nodes'
import { attachAdditions } from './additions'
import type { ModuleVisitor } from './module-visitor'
import { BindingFlag, BindingScope } from './scopes'
import type { FreeName } from './use-collector'
import type { RuntimeEvidence, WalkState } from './walk-state'
import { Walker } from './walker'

/** Adds imports for some of the names that a file uses and does not declare. Returns the names that it imported. */
type AutoImporter = (free: FreeName[], isDeclared: (name: string) => boolean) => string[]

interface WalkInput {
  program: Program
  lines: LineMap
  declarations: DeclarationReader
  modules: ModuleVisitor
  /** The names that a Vue, Svelte or Astro file uses outside its scripts. */
  markupNames?: readonly MarkupName[]
  autoImport?: AutoImporter
}

interface WalkResult {
  uses: UseFact[]
  declaredModules: string[]
  runtime: RuntimeEvidence
}

export function walkProgram(input: WalkInput): WalkResult {
  const { program, lines, declarations, modules, markupNames = [], autoImport } = input
  const walker = new Walker(declarations, modules)
  for (const variable of attachAdditions(program, declarations)) walker.addUse(variable.name, variable)
  walker.visitAll(program.body)
  if (autoImport) bindAutoImports(walker, autoImport)
  addMarkupUses(walker, markupNames)
  addJsDocUses(walker)
  return {
    uses: walker.uses.resolve(lines),
    declaredModules: walker.declaredModules,
    runtime: walker.runtime,
  }
}

function bindAutoImports({ uses, fileScope }: WalkState, autoImport: AutoImporter): void {
  const free = uses.freeNames()
  const usedInScript = new Set(free.map(({ name }) => name))
  const isDeclared = (name: string): boolean => fileScope.lookUp(name, BindingFlag.value) !== undefined
  const imported = BindingFlag.valueAndType | BindingFlag.tracked | BindingFlag.imported
  for (const name of autoImport(free, isDeclared))
    fileScope.bind(name, imported | (usedInScript.has(name) ? BindingFlag.global : 0))
}

function addMarkupUses({ uses, fileScope }: WalkState, names: readonly MarkupName[]): void {
  const scope = new BindingScope(fileScope, false)
  for (const { name, offset, isCalled, args, mayBeGlobal } of names) {
    const first = firstNameOf(name)
    // A name that no script binds is a prop or a loop's variable, and must not count as a global.
    if (!mayBeGlobal && fileScope.lookUp(first, BindingFlag.value) === undefined)
      scope.bind(first, BindingFlag.value)
    const flags = isCalled ? UseFlag.call : 0
    uses.add({ name, flags, meaning: BindingFlag.value, owner: -1, offset, scope, args })
  }
}

/** Adds the names in JSDoc's types, such as `User` in `@param {User} user`, if the file binds them. */
function addJsDocUses({ uses, fileScope: scope, declarations }: WalkState): void {
  const { docs } = declarations
  const meaning = BindingFlag.valueAndType
  for (const name of docs.imports().flatMap(({ locals = [] }) => locals))
    scope.bind(name, BindingFlag.type | BindingFlag.tracked)
  for (const { names, start, onlyDefinesTypes } of docs.typeNames()) {
    const bound = names.filter(({ name }) => scope.lookUp(firstNameOf(name), meaning) !== undefined)
    if (bound.length === 0) continue
    const owner = onlyDefinesTypes ? -1 : (declarations.ownerOfComment(start) ?? -1)
    for (const { name, offset } of bound)
      uses.add({ name, flags: UseFlag.type, meaning, owner, offset, scope })
  }
}
