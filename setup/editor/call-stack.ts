import { fileURLToPath } from 'node:url'
import { fromNative } from '../../src/support/paths'

/** ESLint calls a rule from about 20 frames below its own methods. */
const MAX_FRAMES = 60

export interface StackFrame {
  /** The function's name, or '' if it has none. */
  name: string
  /** The file's absolute path, or '' if it has none. */
  file: string
}

/** The functions on the stack, the innermost first. */
export function callStack(): StackFrame[] {
  const { prepareStackTrace, stackTraceLimit } = Error
  try {
    Error.stackTraceLimit = MAX_FRAMES
    Error.prepareStackTrace = (_, sites) => sites
    const sites: unknown = new Error().stack
    return (Array.isArray(sites) ? (sites as NodeJS.CallSite[]) : []).map((site) => {
      const file = site.getFileName() ?? ''
      return {
        name: site.getFunctionName() ?? '',
        file: fromNative(file.startsWith('file:') ? fileURLToPath(file) : file),
      }
    })
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}
