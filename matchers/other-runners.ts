// The test file and the update flag under the runners that tell a matcher neither: Node's, Bun's, and none at all.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { realPath } from '../src/loader/options'
import { attempt, CannotCheckError } from '../src/support/errors'
import { absolute, fromNative, isWithin, ownFolder } from '../src/support/paths'
import { envVar } from '../src/support/env'

export interface OtherRunner {
  testPath: string
  /** The nearest caller of the matcher, which may be a helper. Earlier releases took it for the test file. */
  caller: string
  /** The test file is the script of this process, and ends with it. */
  isScript: boolean
  /** The runner's own flag for updating snapshots was given. */
  updates: boolean
  /** The command that updates a test file's baselines, where the runner has one that can be seen from here. */
  command?(file: string): string
}

const NODE_FLAG = '--test-update-snapshots'

/** `told` is the test file, if the runner names it. */
export function otherRunner(told: string | undefined): OtherRunner {
  if (told !== undefined)
    return { testPath: absolute(told), caller: absolute(told), isScript: false, ...underBun() }
  const callers = callingFiles()
  const caller = callers[0]!
  const script = process.argv[1] && realPath(absolute(process.argv[1]))
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] }
  const isNodeTest = envVar('NODE_TEST_CONTEXT') !== undefined || moduleLoadList.includes('NativeModule test')
  // Without isolation, one process runs every test file.
  const isShared = process.execArgv.includes('--test') && envVar('NODE_TEST_CONTEXT') === undefined
  const testPath = !isNodeTest ? caller : isShared || !script ? callers.at(-1)! : script
  // Both came with Node 22, and this one can be asked for.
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

/** Bun takes its own flags out of `argv`. Only Linux still shows them. */
function underBun(): Pick<OtherRunner, 'updates' | 'command'> {
  const args = process.versions.bun && attempt(() => readFileSync('/proc/self/cmdline', 'utf8').split('\0'))
  if (!args) return { updates: false }
  return {
    updates: args.includes('-u') || args.includes('--update-snapshots'),
    // Without `./`, Bun takes the path for a filter, and updates every test that it is a part of.
    command: (file) => `bun test ${file.replace(/^"?/, '$&./')} --update-snapshots`,
  }
}

/** The files on the stack, nearest first, but for this library and its kind. */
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
