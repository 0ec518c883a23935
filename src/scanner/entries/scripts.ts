// Finds the files that a shell command runs, such as a script in a package.json: `tools/seed.ts` in
// `cross-env CI=1 tsx tools/seed.ts --fast`.
import { basename, isSourceFile } from '../../support/paths'

/** A shell operator (group 1), or a word with any quotes in it. */
const WORD = /(&&|\|\||[;|&()<>])|(?:"[^"]*"|'[^']*'|[^\s"';|&()<>])+/g
/** The tools that run their first argument, and pass it the other arguments. */
const RUNTIMES =
  /^(?:node|bun|deno|tsx|ts-node(?:-dev|-esm|-script|-transpile-only)?|tsnd|nodemon|node-dev|babel-node|swc-node|vite-node|jiti|esno|esr|zx|electron|pm2(?:-runtime)?|forever)$/
/** The tools for which every argument is an entry. */
const BUNDLERS = /^(?:esbuild|tsup|tsup-node|tsdown|ncc|parcel|browserify|rollup)$/
const SUBCOMMANDS = /^(?:run|watch|start|serve|build|compile|inspect)$/
const PRELOAD_FLAGS = /^(?:-r|--require|--import|--preload|--(?:experimental-)?loader)$/
/** The flags that take a value which is not the file to run. */
const FLAGS_WITH_VALUE =
  /^(?:-[ceiopCOP]|--(?:file|dir|config|tsconfig|project|ignore|ext|eval|print|exclude|include|env-file|conditions|name|outfile|out-?dir|watch-path))$/
/** For nodemon, `--watch` names a folder. For Node it is a switch. */
const WATCH_FLAGS = /^(?:-w|--watch)$/

export interface ScriptTarget {
  path: string
  /** It is loaded before the program, as with `--require`. `path` is then a specifier, and may name a package. */
  isPreload?: boolean
}

/** The paths are as written, from the folder in which the script starts. `dist/main` is not yet traced to `src/main.ts`. */
export function targetsOfScript(script: string): ScriptTarget[] {
  const commands: string[][] = [[]]
  const targets: ScriptTarget[] = []
  for (const [written, operator] of script.matchAll(WORD)) {
    const word = written.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replaceAll('\\', '/')
    if (operator) commands.push(operator === ')' ? [operator] : [])
    // `concurrently "node a.js" "node b.js"` holds commands of its own.
    else if (/\s/.test(word) && !isSourceFile(word.split(/\s/, 1)[0]!) && mentionsTool(word))
      targets.push(...targetsOfScript(word))
    else commands.at(-1)!.push(word)
  }
  // A `cd` lasts until the end of its subshell, as in `(cd tools && node a.js)`.
  let folder = ''
  for (const words of commands) {
    if (words[0] === ')') folder = ''
    if (words[0] === 'cd' && words[1]) folder += `${words[1]}/`
    for (const target of targetsOfCommand(words)) targets.push({ ...target, path: folder + target.path })
  }
  return targets
}

/** The tool that a word names: `tsx` for `./node_modules/.bin/tsx` or `tsx@latest`. */
const toolIn = (word: string): string => basename(word).replace(/@.*/, '')
const isTool = (word: string): boolean => RUNTIMES.test(toolIn(word)) || BUNDLERS.test(toolIn(word))
const mentionsTool = (text: string): boolean => text.split(/\s+/).some(isTool)

function targetsOfCommand(words: readonly string[]): ScriptTarget[] {
  const command = words.find((word) => !word.includes('='))
  if (command && isSourceFile(command)) return [{ path: command }]
  // In `eslint --ext tsx src`, `tsx` is a value.
  const start = words.findIndex((word, at) => isTool(word) && !FLAGS_WITH_VALUE.test(words[at - 1] ?? ''))
  if (start === -1 || words.includes('--test') || words[start + 1] === 'test') return []
  const tool = toolIn(words[start]!)
  const args = words
    .slice(start + 1)
    .flatMap((word) => (word.startsWith('-') ? word.split(/=(.*)/, 2) : word))
  const targets: ScriptTarget[] = []
  for (let at = 0; at < args.length; at++) {
    const word = args[at]!
    const hasValue = words.includes(`${word}=${args[at + 1]}`)
    if (PRELOAD_FLAGS.test(word)) targets.push({ path: args[++at] ?? '', isPreload: true })
    else if (hasValue || FLAGS_WITH_VALUE.test(word) || (tool === 'nodemon' && WATCH_FLAGS.test(word))) at++
    // Any other flag may have a value too: `--delay 2 main.js`.
    else if (args[at - 1]?.startsWith('-') && /^\d|\.(?:jsonc?|env|toml|ya?ml)$/.test(word)) continue
    else if (!word.startsWith('-') && !SUBCOMMANDS.test(word) && !isTool(word)) {
      targets.push({ path: word })
      if (!BUNDLERS.test(tool)) break
    }
  }
  return targets
}
