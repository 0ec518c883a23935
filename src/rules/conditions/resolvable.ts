import type { Condition, Finding } from '../../model/contracts'
import type { ProjectFile } from '../../model/file'
import { filesOf } from '../../model/judging'
import type { Layer } from '../../model/layer'
import { rejectUnknownOptions } from '../../source/options'
import { defineCondition, verdictFrom } from '../condition'
import { optionsInWords } from '../wording'

/**
 * Every import leads to a file or a package. A computed `import(x)` does not, unless `ignoreComputed` is on.
 * @example expect(project.files()).toHaveResolvableImports()
 */
export function haveResolvableImports(
  options: { ignoreComputed?: boolean } = {},
): Condition<ProjectFile | Layer> {
  rejectUnknownOptions('haveResolvableImports', options, ['ignoreComputed'])
  const description = `have resolvable imports${optionsInWords({ 'ignoring computed ones': options.ignoreComputed })}`
  const unresolvedIn = (file: ProjectFile): Finding[] =>
    file.unresolvedImports.flatMap(({ specifier, computed, line, column }) => {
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
