// Receives jobs on standard input, and sends replies on standard output. Both are used as streams: under a loader such
// as Yarn's Plug'n'Play they are non-blocking, and a synchronous read or write fails with EAGAIN.
import { frameIn, HEAD_BYTES, headOf, lengthIn, type Frame } from '../facts/frames'

/** The worker waits for each reply before it sends the next job, so the input never holds more than one frame. */
export async function* jobs(): AsyncGenerator<Frame> {
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of process.stdin) {
    chunks.push(chunk as Buffer)
    length += (chunk as Buffer).length
    if (length < HEAD_BYTES + lengthIn(Buffer.concat(chunks, HEAD_BYTES))) continue
    length = 0
    yield frameIn(Buffer.concat(chunks.splice(0)))!
  }
}

export function send(frame: Frame): Promise<unknown> {
  process.stdout.write(headOf(frame))
  return new Promise((resolve) => process.stdout.write(frame.body, resolve))
}
