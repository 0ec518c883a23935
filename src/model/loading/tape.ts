// A stage's events in typed arrays. A large tangle is played thousands of times, and as objects it outgrows the
// processor's caches.
import { NONE, type Event, type Stage } from './stage'

/** Where each number lies in an event's row. */
export const Field = { kind: 0, time: 1, runs: 2, actor: 3, site: 4, gates: 5 } as const
export const ROW = 6

/** `waitIfHeld` waits only if one of the file's imports does. Each script closes with an `end`. */
export const Kind = { end: 0, read: 1, call: 2, load: 3, wait: 4, waitIfHeld: 5 } as const

export interface Tape {
  /** A row's gates end where those of the next row begin. */
  rows: Int32Array
  /** For each gate its actor, its `readyAt` and its site. */
  gates: Int32Array
  /** The offset of each script's first row. */
  starts: Int32Array
  /** By row. An `end` has none. */
  events: (Event | undefined)[]
}

export function tapeOf({ scripts }: Stage): Tape {
  const events = scripts.flatMap((script) => [...script, undefined])
  const rows = new Int32Array(events.length * ROW)
  const starts = new Int32Array(scripts.length)
  for (let script = 1; script < scripts.length; script++)
    starts[script] = starts[script - 1]! + (scripts[script - 1]!.length + 1) * ROW
  let gates = 0
  events.forEach((event, row) => {
    const { effect, runs = NONE, actor = NONE, site = NONE } = event ?? {}
    rows.set([kindOf(event), effect?.time ?? NONE, runs, actor, site, gates], row * ROW)
    gates += event?.gates.length ?? 0
  })
  return { rows, starts, events, gates: Int32Array.from(events.flatMap((event) => event?.gates ?? [])) }
}

function kindOf(event: Event | undefined): number {
  if (!event) return Kind.end
  return event.effect.kind === 'wait' && !event.waits ? Kind.waitIfHeld : Kind[event.effect.kind]
}
