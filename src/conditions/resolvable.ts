import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfNone } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import type { Finding } from '../report/finding'

/**
 * Every import resolves to a file or a package. A computed `import(x)` does not.
 * @example expect(project.files()).toHaveResolvableImports()
 */
export function haveResolvableImports(
  options: {
    /** Accept imports whose specifier is computed. @example haveResolvableImports({ ignoreComputed: true }) */
    ignoreComputed?: boolean
  } = {},
): Condition<ProjectFile | Layer> {
  rejectUnknownOptions('haveResolvableImports', options, [], ['ignoreComputed'])
  rejectExtra('haveResolvableImports', arguments)
  const description = `have resolvable imports${optionsInWords({ 'ignoring computed ones': options.ignoreComputed })}`
  const unresolvedIn = (file: FileModel): Finding[] =>
    unresolvedTracker(file.codebase)
      .linksIn(file)
      .flatMap((at) => {
        const { specifier, computed, line, column } = file.imports[at]!
        const key = computed
          ? `imports ${specifier}, which is computed`
          : `imports ${specifier}, which resolves to nothing`
        return computed && options.ignoreComputed
          ? []
          : [{ file: file.path, line, column, key, message: key }]
      })
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare: () => (element) => metIfNone(element, description, filesOf(element).flatMap(unresolvedIn)),
  })
}
