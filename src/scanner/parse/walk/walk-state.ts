// The state that the collectors share during a walk: where in the file it is, and what it has found so far.
import type { Node } from 'oxc-parser'
import type { CallArguments } from '../../../facts/uses'
import type { DeclarationReader } from '../readers/declarations'
import type { ClassNode } from '../readers/nodes'
import type { ModuleVisitor } from './module-visitor'
import { BindingFlag, BindingScope } from './scopes'
import { UseCollector } from './use-collector'

/** The code that can make the compiler keep an import. emit/ decides from it which imports are erased. */
export interface RuntimeEvidence {
  importReads: UseCollector['importReads']
  /** With `emitDecoratorMetadata`, the types of a class's decorated members become values. */
  classes: ClassNode[]
  /** JSX reads its factory, such as `React`, without naming it. */
  hasJsx: boolean
  hasJsxFragments: boolean
}

export abstract class WalkState {
  readonly uses: UseCollector = new UseCollector()
  readonly runtime: RuntimeEvidence = {
    importReads: this.uses.importReads,
    classes: [],
    hasJsx: false,
    hasJsxFragments: false,
  }
  /** The `a` of each `declare module 'a'`, and `\0global` for each `declare global`. */
  readonly declaredModules: string[] = []
  readonly fileScope: BindingScope = new BindingScope(undefined, true)
  /** The innermost scope around the current node. */
  scope: BindingScope = this.fileScope
  /** The index of the innermost declaration around the current node. */
  owner: number | undefined

  constructor(
    readonly declarations: DeclarationReader,
    readonly modules: ModuleVisitor,
  ) {}

  /** Visits a node and all below it, and then restores `scope` and `owner`. */
  abstract visit(node: Node | null | undefined): void

  abstract visitChildren(node: Node): void

  visitAll(nodes: readonly (Node | null)[] | undefined): void {
    if (nodes) for (const node of nodes) this.visit(node)
  }

  /** Opens a scope that lasts until the visit of the current node ends. */
  enterScope(holdsVars: boolean): BindingScope {
    return (this.scope = new BindingScope(this.scope, holdsVars))
  }

  /** Records a use of a dotted name in the current scope and declaration. */
  addUse(
    name: string,
    node: Node,
    flags: number = 0,
    meaning: number = BindingFlag.value,
    args?: CallArguments,
  ): void {
    this.uses.add({
      name,
      flags,
      meaning,
      owner: this.owner ?? -1,
      offset: node.start,
      scope: this.scope,
      args,
      awaited: this.modules.awaitedUsageAt(node),
    })
  }
}
