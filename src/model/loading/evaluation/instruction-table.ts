// Packs a plan's instructions into typed arrays. A large tangle is simulated thousands of times, and as objects its
// instructions would not fit in the processor's caches.
import { NONE, type Instruction, type EvaluationPlan } from './plan'

/** Where each number lies in an instruction's row. */
export const Column = { kind: 0, stepNumber: 1, body: 2, moduleId: 3, site: 4, initPoints: 5 } as const
export const ROW_WIDTH = 6

/** `wait` suspends the module, and `waitForImports` does so if one of its imports is suspended. `end` closes a body. */
export const Opcode = { end: 0, read: 1, call: 2, load: 3, wait: 4, waitForImports: 5 } as const

export interface InstructionTable {
  /** A row's initialisation points end where those of the next row begin. */
  rows: Int32Array
  /** Three numbers for each point, as in an `Instruction`. */
  initPoints: Int32Array
  /** The offset of each body's first row. */
  starts: Int32Array
  /** The instruction of each row. An `end` has none. */
  instructions: (Instruction | undefined)[]
}

export function tableOf({ bodies }: EvaluationPlan): InstructionTable {
  const instructions = bodies.flatMap((body) => [...body, undefined])
  const rows = new Int32Array(instructions.length * ROW_WIDTH)
  const starts = new Int32Array(bodies.length)
  for (let body = 1; body < bodies.length; body++)
    starts[body] = starts[body - 1]! + (bodies[body - 1]!.length + 1) * ROW_WIDTH
  let initPointOffset = 0
  instructions.forEach((instruction, row) => {
    const { effect, body = NONE, moduleId = NONE, site = NONE } = instruction ?? {}
    const numbers = [opcodeOf(instruction), effect?.stepNumber ?? NONE, body, moduleId, site, initPointOffset]
    rows.set(numbers, row * ROW_WIDTH)
    initPointOffset += instruction?.initPoints.length ?? 0
  })
  const initPoints = Int32Array.from(instructions.flatMap((instruction) => instruction?.initPoints ?? []))
  return { rows, starts, instructions, initPoints }
}

function opcodeOf(instruction: Instruction | undefined): number {
  if (!instruction) return Opcode.end
  const { kind } = instruction.effect
  return kind === 'wait' && !instruction.alwaysWaits ? Opcode.waitForImports : Opcode[kind]
}
