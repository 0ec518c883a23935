// Says why a pattern selected nothing.
import { existsSync } from 'node:fs'
import { ancestors, join } from '../support/paths'
import { describePattern, globsOf, type Pattern } from '../support/pattern'
import { listed } from '../support/text'
import type { Codebase } from './codebase'

const PACKAGE_NAME = /^(?:node:[\w/*]+|@[\w.-]+\/[\w.*-]+|[\w-]+)$/

export function explainNoMatch(codebase: Codebase, pattern: Pattern, isTarget: boolean = false): string {
  const lines = [
    `The pattern ${describePattern(pattern)} matches no ${isTarget ? '' : 'source '}file under ${codebase.root}.`,
  ]
  const [glob] = globsOf(pattern)
  if (glob === undefined) return lines[0]!

  const { base } = codebase.split(glob)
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
  return lines.join('\n')
}
