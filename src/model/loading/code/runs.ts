// Which calls of a function share a run. There must be few runs, or the work would have no end.
import { Op, type FunctionTerm } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import { UNSURE, type Argument, type Frame, type Made, type Value } from './frame'

/** By the parameter's index. */
export type Arguments = (index: number) => Argument

/** A function that hands itself ever new functions would have runs without end. */
const MOST_DEPTH = 3
/** Beyond that, a function's runs are told apart only by the functions and classes that they are given. */
const MOST_RUNS = 200

const depthOf = (value: Value): number => (value && value.kind !== 'module' ? value.frame.depth : 0)

function keyOf({ value, constant }: Argument): string {
  const id = value?.kind === 'module' ? `${value.unit.file.index}/${value.site?.file.index}` : value?.id
  return `${id} ${constant === UNSURE ? '?' : JSON.stringify(constant)},`
}

function blurred({ value, constant }: Argument): Argument {
  const isData = value?.kind === 'made' && value.term[0] === Op.object
  const isTold = constant === undefined || typeof constant === 'boolean'
  return { value: isData ? undefined : value, constant: isTold ? constant : UNSURE }
}

export function runOf(callee: Made<FunctionTerm>, argumentAt: Arguments): Frame {
  const { term, frame: outer, index: within } = callee
  const runs = (callee.runs ??= new Map<string, Frame>())
  const given = new Map<number, Argument>()
  let { depth } = outer
  let key = ''
  for (const at of term[4]) {
    let argument = argumentAt(at)
    if (runs.size > MOST_RUNS) argument = blurred(argument)
    if (depthOf(argument.value) >= MOST_DEPTH) argument = { value: undefined, constant: UNSURE }
    given.set(at, argument)
    depth = Math.max(depth, depthOf(argument.value))
    key += keyOf(argument)
  }
  return remember(runs, key, () => ({
    unit: outer.unit,
    within,
    outer,
    given,
    depth: depth + 1,
    values: new Map(),
  }))
}
