// Explains why a pattern, or a part of one, selects nothing.
import { existsSync } from 'node:fs'
import { toArray } from '../support/collections'
import { ancestors, join } from '../support/paths'
import { describePattern, globsOf, isExclusion, type Pattern } from '../support/pattern'
import { listed } from '../support/text'
import type { Codebase } from './codebase'

const PACKAGE_NAME = /^(?:node:[\w/*]+|@[\w.-]+\/[\w.*-]+|[\w-]+)$/

/** A negative lookahead or lookbehind in a RegExp. A `node_modules` inside one is being left out, which is fine. */
const NEGATED = /\(\?<?!(?:[^()\\]|\\.|\([^()]*\))*\)/g

/** What to write instead, if a pattern looks for packages under `node_modules`, as dependency-cruiser's do. */
function adviceOnNodeModules(pattern: Pattern): string | undefined {
  const texts = toArray(pattern)
    .filter((part) => !isExclusion(part))
    .map((part) => (typeof part === 'string' ? part : part.source.replace(NEGATED, '').replaceAll('\\', '')))
  const text = texts.find((each) => each.includes('node_modules'))
  if (text === undefined) return undefined
  const name = /node_modules\/(@[\w.-]*\w(?:\/[\w-]+)?|\w[\w-]*)/.exec(text)?.[1] ?? '*'
  return `No path under node_modules is ever matched. For a package, write packages('${name}') as a target.`
}

export function notifyOfNodeModules(codebase: Codebase, pattern: Pattern): void {
  const advice = adviceOnNodeModules(pattern)
  if (advice) codebase.notify(`${describePattern(pattern)} names node_modules. ${advice}`)
}

/** The first of these globs whose leading folders do not exist. */
export function globWithMissingFolder(codebase: Codebase, globs: readonly string[]): string | undefined {
  return globs.find((glob) => !codebase.has(codebase.splitGlob(glob).base))
}

export function explainNoMatch(codebase: Codebase, pattern: Pattern, isTarget: boolean = false): string {
  const lines = [
    `The pattern ${describePattern(pattern)} matches no ${isTarget ? '' : 'source '}file under ${codebase.root}.`,
  ]
  const [glob] = globsOf(pattern)
  const advice = adviceOnNodeModules(pattern)
  if (advice) return `${lines[0]}\n${advice}`
  if (glob === undefined) {
    const written = describePattern(pattern)
    const [, start] = /^\/\^?([\w.-]+)\\\//.exec(written) ?? []
    if (isTarget && !(start && codebase.has(start)))
      lines.push(
        `A RegExp is tried on the paths of files. For packages, write packages(${written}), and for an import as it is written, haveImport(${written}).`,
      )
    return lines.join('\n')
  }

  const { base } = codebase.splitGlob(glob)
  const contents = (folder: string): string[] => {
    const inside = codebase.paths
      .filter((path) => `/${path}`.startsWith(folder))
      .map((path) => path.slice(folder.length - 1))
    return [...new Set(inside.map((path) => path.replace(/\/.*/s, '/')))].sort(
      (a, b) => Number(b.endsWith('/')) - Number(a.endsWith('/')),
    )
  }
  const nearest = ancestors(`/${base}`)
    .map((folder) => folder.replace(/\/?$/, '/'))
    .find((folder) => contents(folder).length > 0)
  if (nearest)
    lines.push(
      `The nearest folder is ${nearest.slice(1, -1) || 'the root'}, which holds ${listed(contents(nearest), 12)}`,
    )
  if (
    base &&
    !codebase.user &&
    existsSync(join(codebase.root, base)) &&
    !codebase.files.some(({ path }) => `${path}/`.startsWith(`${base}/`))
  ) {
    lines.push(
      `${base} exists, but the project has no source file there: it may be ignored by git, excluded, or build output.`,
    )
  }
  if (isTarget && PACKAGE_NAME.test(glob))
    lines.push(`A string is always a path. For the package, write packages('${glob}').`)
  else if (isTarget && /^[@~#$]/.test(glob))
    lines.push(
      'A string is a path from the root of the project, not an alias. For an import as it is written, use haveImport.',
    )
  return lines.join('\n')
}
