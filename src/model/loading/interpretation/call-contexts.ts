// Decides which calls of a function share an execution context: those that pass it the same functions and constants. So
// `run(a)` and `run(b)` are analysed apart, and the number of contexts still stays bounded.
import { Op, Slot, type FunctionTerm } from '../../../facts/loading'
import { CannotCheckError } from '../../../support/errors'
import type { FileModel } from '../../file'
import {
  NOT_CONSTANT,
  type Argument,
  type Closure,
  type ExecutionContext,
  type Value,
  type CallSite,
} from './context'

/** Gives the argument for a parameter's index. */
export type ArgumentAt = (index: number) => Argument

/** Thrown where following a call would take more contexts than there is room for. The check then gives no verdict. */
export class TooManyContexts extends CannotCheckError {}

/** Once a function has more contexts, only the functions, classes and booleans among its arguments tell them apart. */
const MAX_EXACT_CONTEXTS = 200
/** Up to this depth, there is no need to look for recursion. */
const SHALLOW_DEPTH = 3
/** How many contexts below that depth one function may have. */
const MAX_DEEP_CONTEXTS = 2000

const depthOf = (value: Value): number => (value && value.kind !== 'namespace' ? value.context.depth : 0)

function keyOf({ value, constant }: Argument): string {
  const id = value?.kind === 'namespace' ? `${value.module.file.index}/${value.site?.file.index}` : value?.id
  return `${id} ${constant === NOT_CONSTANT ? '?' : JSON.stringify(constant)},`
}

/** Forgets plain data, so that more calls share a context. */
function widened({ value, constant }: Argument, holdsCode: (object: Closure) => boolean): Argument {
  const isData = value?.kind === 'closure' && value.term[0] === Op.object && !holdsCode(value)
  const isFlag = constant === undefined || typeof constant === 'boolean'
  return { value: isData ? undefined : value, constant: isFlag ? constant : NOT_CONSTANT }
}

/**
 * `function grow(back) { grow(() => back()) }` makes a deeper closure in each round. From the third round on, the
 * context of the one before stands for the call: its closures have the same code.
 */
function recursiveContextFor(
  callee: FunctionTerm,
  site: CallSite,
  depth: number,
): ExecutionContext | undefined {
  let latest: ExecutionContext | undefined
  for (let each = site.caller; each; each = each.callSite?.caller) {
    const isSameCall = each.module.terms[each.functionIndex] === callee && each.callSite?.term === site.term
    if (!isSameCall || each.depth >= depth) continue
    if (latest) return latest
    latest = each
  }
  return undefined
}

export class CallContexts {
  readonly #deepCounts = new Map<FunctionTerm, number>()

  constructor(
    /** Whether an object has a function or a class among its own members. */
    private readonly holdsCode: (object: Closure) => boolean,
  ) {}

  contextFor(callee: Closure<FunctionTerm>, argumentAt: ArgumentAt, callSite: CallSite): ExecutionContext {
    const { term: functionTerm, context: outer, termIndex: functionIndex } = callee
    const contexts = (callee.contexts ??= new Map<string, ExecutionContext>())
    const args = new Map<number, Argument>()
    let depth = outer.depth + 1
    let key = ''
    for (const at of functionTerm[Slot.usedParameters]) {
      let argument = argumentAt(at)
      if (contexts.size > MAX_EXACT_CONTEXTS || depthOf(argument.value) >= SHALLOW_DEPTH)
        argument = widened(argument, this.holdsCode)
      args.set(at, argument)
      depth = Math.max(depth, depthOf(argument.value) + 1)
      key += keyOf(argument)
    }
    const isDeep = depth > SHALLOW_DEPTH
    const known =
      contexts.get(key) ?? (isDeep ? recursiveContextFor(functionTerm, callSite, depth) : undefined)
    if (known) return known
    const { module } = outer
    if (isDeep) this.#count(functionTerm, module.file)
    const context: ExecutionContext = {
      module,
      functionIndex,
      outer,
      args,
      callSite,
      depth,
      values: new Map(),
    }
    contexts.set(key, context)
    return context
  }

  #count(functionTerm: FunctionTerm, file: FileModel): void {
    const count = (this.#deepCounts.get(functionTerm) ?? 0) + 1
    if (count > MAX_DEEP_CONTEXTS)
      throw new TooManyContexts(
        `a function of ${file.path} is handed callbacks that wrap each other in more than ${MAX_DEEP_CONTEXTS} ways`,
      )
    this.#deepCounts.set(functionTerm, count)
  }
}
