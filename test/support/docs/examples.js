// Turns the code blocks of the manual into test files.
import { readdirSync, readFileSync } from 'node:fs'
import * as arch from 'expect-arch'
import ts from 'typescript'
import { CHECKOUT } from '../project.js'

export const PAGES = [
  'README.md',
  ...readdirSync(`${CHECKOUT}/docs`, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

export const textOf = (page) => readFileSync(`${CHECKOUT}/${page}`, 'utf8')

/** A block that starts with a path in a comment is a whole file. */
export function blocksOf(page, language = 'ts|js') {
  return [...textOf(page).matchAll(new RegExp(`^( *)\`\`\`(?:${language})\\n(.*?)^ *\`\`\``, 'gms'))].map(
    ([, indent, code]) => ({
      code: code.replaceAll(new RegExp(`^${indent}`, 'gm'), ''),
      path: /^\/\/ (\S+\.[cm]?[jt]s)\n/.exec(code)?.[1],
    }),
  )
}

/** The whole files on a page, by path. */
export const filesOf = (page) =>
  Object.fromEntries(blocksOf(page).flatMap(({ path, code }) => (path ? [[path, code]] : [])))

/** One test file for the pages' other blocks, in which each `expect` or `check` is a test of its own. */
export function asSpec(pages) {
  const asTest = (statement) => {
    const code = statement.getText()
    return /^expect\(|\.check\(\)$/.test(code)
      ? `test(${JSON.stringify(code)}, () => { ${code} }, 60_000)`
      : code
  }
  const suites = pages.flatMap((page) =>
    blocksOf(page)
      .filter(({ path }) => !path)
      .map(
        ({ code }) =>
          `{\n${ts.createSourceFile('x.ts', code, ts.ScriptTarget.Latest, true).statements.map(asTest).join('\n')}\n}`,
      ),
  )
  return [
    `import { ${Object.keys(arch).join(', ')}, type Declaration, type ProjectFile } from 'expect-arch'`,
    "import { archTest } from 'expect-arch/vitest'",
    "import { expect, test } from 'vitest'",
    blocksOf('docs/reference/rules.md')[0].code,
    ...suites,
  ].join('\n')
}
