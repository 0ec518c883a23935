// The files that the scripts of a package.json run: `tools/seed.ts` in `cross-env CI=1 tsx tools/seed.ts --fast`.
import { basename, isSourceFile } from '../../support/paths'

const WORD = /(&&|\|\||[;|&()<>])|(?:"[^"]*"|'[^']*'|[^\s"';|&()<>])+/g
/** These run their first argument, and hand it the rest. */
const RUNTIMES =
  /^(?:node|bun|deno|tsx|ts-node(?:-dev|-esm|-script|-transpile-only)?|tsnd|nodemon|node-dev|babel-node|swc-node|vite-node|jiti|esno|esr|zx|electron|pm2(?:-runtime)?|forever)$/
/** Each argument of these is where a bundle starts. */
const BUNDLERS = /^(?:esbuild|tsup|tsup-node|tsdown|ncc|parcel|browserify|rollup)$/
const SUBCOMMANDS = /^(?:run|watch|start|serve|build|compile|inspect)$/
const PRELOADS = /^(?:-r|--require|--import|--preload|--(?:experimental-)?loader)$/
/** Their value is not what runs. */
const VALUED_FLAGS =
  /^(?:-[ceiopCOP]|--(?:file|dir|config|tsconfig|project|ignore|ext|eval|print|exclude|include|env-file|conditions|name|outfile|out-?dir|watch-path))$/
/** For nodemon, `--watch` names a folder. For Node it is a switch. */
const WATCH = /^(?:-w|--watch)$/

export interface ScriptTarget {
  path: string
  /** It is loaded before the program, by a specifier that may name a package. */
  isPreload?: boolean
}

/** Paths from the package's folder, as they are written: `dist/main` may stand for `src/main.ts`. */
export function targetsOfScript(script: string): ScriptTarget[] {
  const commands: string[][] = [[]]
  const targets: ScriptTarget[] = []
  for (const [written, operator] of script.matchAll(WORD)) {
    const word = written.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replaceAll('\\', '/')
    if (operator) commands.push(operator === ')' ? [operator] : [])
    // `concurrently "node a.js" "node b.js"` holds commands of its own.
    else if (/\s/.test(word) && !isSourceFile(word.split(/\s/, 1)[0]!) && runsSomething(word))
      targets.push(...targetsOfScript(word))
    else commands.at(-1)!.push(word)
  }
  let folder = ''
  for (const words of commands) {
    if (words[0] === ')') folder = ''
    if (words[0] === 'cd' && words[1]) folder += `${words[1]}/`
    for (const target of targetsOfCommand(words)) targets.push({ ...target, path: folder + target.path })
  }
  return targets
}

/** `tsx` of `./node_modules/.bin/tsx` and of `tsx@latest`. */
const toolIn = (word: string): string => basename(word).replace(/@.*/, '')
const isTool = (word: string): boolean => RUNTIMES.test(toolIn(word)) || BUNDLERS.test(toolIn(word))
const runsSomething = (text: string): boolean => text.split(/\s+/).some(isTool)

function targetsOfCommand(words: readonly string[]): ScriptTarget[] {
  const command = words.find((word) => !word.includes('='))
  if (command && isSourceFile(command)) return [{ path: command }]
  // In `eslint --ext tsx src`, `tsx` is a value.
  const start = words.findIndex((word, at) => isTool(word) && !VALUED_FLAGS.test(words[at - 1] ?? ''))
  if (start === -1 || words.includes('--test') || words[start + 1] === 'test') return []
  const tool = toolIn(words[start]!)
  const rest = words
    .slice(start + 1)
    .flatMap((word) => (word.startsWith('-') ? word.split(/=(.*)/, 2) : word))
  const targets: ScriptTarget[] = []
  for (let at = 0; at < rest.length; at++) {
    const word = rest[at]!
    const hasValue = words.includes(`${word}=${rest[at + 1]}`)
    if (PRELOADS.test(word)) targets.push({ path: rest[++at] ?? '', isPreload: true })
    else if (hasValue || VALUED_FLAGS.test(word) || (tool === 'nodemon' && WATCH.test(word))) at++
    // Any other flag may have a value too: `--delay 2 main.js`.
    else if (rest[at - 1]?.startsWith('-') && /^\d|\.(?:jsonc?|env|toml|ya?ml)$/.test(word)) continue
    else if (!word.startsWith('-') && !SUBCOMMANDS.test(word) && !isTool(word)) {
      targets.push({ path: word })
      if (!BUNDLERS.test(tool)) break
    }
  }
  return targets
}
