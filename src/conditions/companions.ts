import { rejectExtra, wrongArgument } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { findingAt, verdict } from '../language/define/verdicts'
import { singularForm } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { toArray } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { isExclusion, isPattern, type Pattern } from '../support/pattern'
import { CompanionSearch } from './search/companion-search'

/**
 * A matching file exists, of any type. The pattern starts from the subject's folder, or from the project's root if it
 * begins with `/`. `{name}` stands for the subject's name, which for a file lacks its last extension.
 * @example expect(project.files('src/rules')).toHaveFile('/docs/{name}.md')
 * @example expect(project.slices('src/features/*')).toHaveFile('index.{ts,tsx}')
 */
export function haveFile(pattern: Pattern): Condition<ProjectFile | Layer> {
  rejectExtra('haveFile', arguments)
  const parts = toArray(pattern)
  if (!isPattern(pattern) || parts.includes('') || parts.every(isExclusion))
    throw wrongArgument('haveFile', "a pattern such as '{name}.test.ts'", pattern)
  const [placeholder] = parts.flatMap(
    (part) => (typeof part === 'string' && /(?<!\\)\{(?!name\})\w+\}/.exec(part)) || [],
  )
  if (placeholder)
    throw new CannotCheckError(
      `haveFile() knows only the placeholder {name}, so ${placeholder} would match nothing.`,
    )
  // `describePattern` is no use here: it would take `/docs` for an absolute path.
  const normalized = parts.map((part) =>
    typeof part === 'string' ? part.replace(/\\(?![[\](){}])/g, '/').replace(/^\.\//, '') : part,
  )
  const description = `have a file ${normalized.join(', ')}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase }) {
      const search = new CompanionSearch(codebase, parts)
      return (element) => {
        const { found, expected } = search.from(element)
        if (found.length === 0)
          return verdict(element, false, description, () => `there is no ${expected.join(' or ')}`)
        const statement = singularForm(description, false)
        return {
          met: true,
          findings: () =>
            found.map((path) => ({ ...findingAt(element, statement, `there is ${path}`), target: path })),
        }
      }
    },
  })
}
