import type { Condition, Finding } from '../language/rules/contracts'
import type { ProjectFile } from '../model/file'
import { filesOf } from '../language/rules/judging'
import type { Layer } from '../model/layer'
import { rejectUnknownOptions } from '../loader/options'
import { defineCondition, verdictFrom } from '../language/rules/define'
import { optionsInWords } from '../language/rules/wording'
import { rejectExtra } from '../language/subjects/subject'

/**
 * Every import leads to a file or a package. A computed `import(x)` does not, unless `ignoreComputed` is on.
 * @example expect(project.files()).toHaveResolvableImports()
 */
export function haveResolvableImports(
  options: { ignoreComputed?: boolean } = {},
): Condition<ProjectFile | Layer> {
  rejectUnknownOptions('haveResolvableImports', options, [], ['ignoreComputed'])
  rejectExtra('haveResolvableImports', arguments)
  const description = `have resolvable imports${optionsInWords({ 'ignoring computed ones': options.ignoreComputed })}`
  const unresolvedIn = (file: ProjectFile): Finding[] =>
    file.codebase.unresolved.in(file).flatMap((at) => {
      const { specifier, computed, line, column } = file.imports[at]!
      const key = computed
        ? `imports ${specifier}, which is computed`
        : `imports ${specifier}, which resolves to nothing`
      return computed && options.ignoreComputed ? [] : [{ file: file.path, line, column, key, message: key }]
    })
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare: () => (element) =>
      verdictFrom(element, description, false, filesOf(element).flatMap(unresolvedIn)),
  })
}
