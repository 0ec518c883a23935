// Finds the test file and the update flag where a matcher is given neither: under `node --test`, `bun test`, or no runner.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { realPath } from '../src/loader/options'
import { attempt, CannotCheckError } from '../src/support/errors'
import { absolute, fromNative, isWithin, ownFolder } from '../src/support/paths'
import { envVar } from '../src/support/env'

export interface OtherRunner {
  testPath: string
  /** The file that called the matcher, which may be a helper. Earlier releases took it for the test file. */
  caller: string
  /** The test file is this process's main script, so it ends when the process does. */
  isScript: boolean
  /** The runner's own flag for updating snapshots was given. */
  updates: boolean
  /** The command that updates a test file's baselines, if the runner has an update flag that can be detected. */
  command?(file: string): string
}

const NODE_FLAG = '--test-update-snapshots'

/** `reportedPath` is the test file, if the runner reports it. */
export function otherRunner(reportedPath: string | undefined): OtherRunner {
  if (reportedPath !== undefined)
    return {
      testPath: absolute(reportedPath),
      caller: absolute(reportedPath),
      isScript: false,
      ...underBun(),
    }
  const callers = callingFiles()
  const caller = callers[0]!
  const script = process.argv[1] && realPath(absolute(process.argv[1]))
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] }
  const isNodeTest = envVar('NODE_TEST_CONTEXT') !== undefined || moduleLoadList.includes('NativeModule test')
  // Without isolation, one process runs every test file.
  const isShared = process.execArgv.includes('--test') && envVar('NODE_TEST_CONTEXT') === undefined
  const testPath = !isNodeTest ? caller : isShared || !script ? callers.at(-1)! : script
  // The update flag came in Node 22, as did --experimental-strip-types, whose presence can be tested.
  const hasFlag = isNodeTest && process.allowedNodeEnvironmentFlags.has('--experimental-strip-types')
  return {
    testPath,
    caller,
    isScript:
      !isShared &&
      !process.versions.deno &&
      !process.versions.bun &&
      (testPath === script || callers.includes(script!)),
    updates: process.execArgv.includes(NODE_FLAG),
    command: hasFlag ? (file): string => `node --test ${NODE_FLAG} ${file}` : undefined,
  }
}

/** Bun removes its own flags from `argv`. Only on Linux can they still be read, from /proc. */
function underBun(): Pick<OtherRunner, 'updates' | 'command'> {
  const args = process.versions.bun && attempt(() => readFileSync('/proc/self/cmdline', 'utf8').split('\0'))
  if (!args) return { updates: false }
  return {
    updates: args.includes('-u') || args.includes('--update-snapshots'),
    // Without `./`, Bun treats the path as a filter, and updates every test file whose path contains it.
    command: (file) => `bun test ${file.replace(/^"?/, '$&./')} --update-snapshots`,
  }
}

/** The user's files on the call stack, innermost first: not this library's, Node's or those in node_modules. */
function callingFiles(): string[] {
  const own = ownFolder()
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 50
  const { stack = '' } = new Error()
  Error.stackTraceLimit = limit
  const files = Array.from(
    stack.matchAll(/^\s*at (?:async )?(?:[^(\n]* \()?(.+?):\d+:\d+\)?$/gm),
    ([, place]) => fromNative(place!.startsWith('file:') ? fileURLToPath(place!) : place!),
  ).filter((path) => !/^(?:node|ext):/.test(path) && !path.includes('/node_modules/') && !isWithin(own, path))
  if (files.length > 0) return files.map((path) => absolute(path))
  throw new CannotCheckError(
    'toMatchViolationBaseline cannot tell which test file it is in, so it cannot find its baseline. Call it from a test file outside node_modules.',
  )
}
