// oxlint shows a plugin each script block of a Vue, Svelte or Astro file separately, and never the whole file. So the
// saved file is checked, and each block gets the reports that fall inside it.
import { readComponent } from '../../src/support/component'
import { attempt } from '../../src/support/errors'
import { readText } from '../../src/support/text'
import { onFirstLine, type ReportsByLevel } from './reports'
import type { LintSession } from './session'

const NOT_SAVED = 'Under oxlint, a component is checked only once it is saved.'

export function lintScriptBlock(session: LintSession, path: string, script: string): ReportsByLevel {
  const text = attempt(() => readText(path)) ?? ''
  const { code } = readComponent(path, text)
  const start = code.indexOf(script)
  if (start === -1) return (level) => (level === 'notices' ? [onFirstLine(script, NOT_SAVED)] : [])

  const isFirst = /^[\s;]*$/.test(code.slice(0, start))
  const lint = session.lint(path, { text, getNodeByRangeIndex: () => null }, !isFirst)
  return (level) =>
    lint(level).flatMap(({ text: message, range: [from, to] }) => {
      if (from >= start && from < start + script.length)
        return { text: message, range: [from - start, Math.min(to - start, script.length)] as const }
      // The first block also shows the reports that are outside every script, such as those in the template.
      return isFirst && code[from] !== text[from] ? onFirstLine(script, message) : []
    })
}
