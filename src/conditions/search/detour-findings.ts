// What the rules between groups do with an import that goes through files in no group.
import type { FileModel } from '../../model/file'
import { Detours, type Detour } from '../../model/imports/detours'
import type { Finding } from '../../report/finding'

export interface DetourOptions {
  /** Follow imports through the files that lie in no layer. */
  transitive?: boolean
  /** Skip type-only imports. */
  ignoreTypes?: boolean
}

/** Says that a rule which is not `transitive` passes over a path that breaks it. */
export function noticeDetour({ end, chain }: Detour): void {
  const hops = chain().map(({ file, line, column, target }) => `\n  ${file}:${line}:${column} -> ${target}`)
  end.codebase.notify(
    `this path would break the rule, but it goes through a file in no layer. To count it, pass { transitive: true }.${hops.join('')}`,
  )
}

/** `objection` gives the remark on an import that would be a violation if it were direct. */
export type DetourFinder = (file: FileModel, objection: (end: FileModel) => string | undefined) => Finding[]

export function detourFinder(
  members: readonly FileModel[],
  { transitive = false, ignoreTypes = false }: DetourOptions,
): DetourFinder {
  const detours = new Detours(members, ignoreTypes)
  let isNoticed = false
  return (file, objection) => {
    const found = isNoticed
      ? []
      : detours.from(file, transitive).filter(({ end }) => objection(end) !== undefined)
    if (!transitive) {
      if (found[0]) noticeDetour(found[0])
      isNoticed ||= found.length > 0
      return []
    }
    return found.map(({ first, end, typeOnly, chain }) => ({
      ...first,
      target: end.path,
      typeOnly,
      key: 'reaches',
      message: `reaches ${end.path} through ${first.target}${typeOnly ? ', by types only' : ''}${objection(end)}`,
      chain,
    }))
  }
}
