import { rejectExtra, wrongArgument } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfNone } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import type { Codebase } from '../model/codebase'
import type { FileModel } from '../model/file'
import { isGeneratedTypeImport } from '../model/imports/generated'
import { unresolvedTracker } from '../model/imports/unresolved'
import type { LayerModel } from '../model/layer'
import { referencesOfImport } from '../model/names/references'
import { possibleUsersIn } from '../model/names/users'
import { assertReadable } from '../model/readable'
import type { Finding } from '../report/finding'
import { remember } from '../support/collections'
import { describePattern, isPattern, type Pattern } from '../support/pattern'
import { countedReferences } from './search/import-options'
import { publicEntryTest } from './search/public-entries'
import { referenceFinding } from './search/reference-findings'

type IndexedImport = [importer: FileModel, index: number]

/** The project's imports, by the path that they lead to, including assets. Needs only the snapshot's links. */
function linksByPath(codebase: Codebase): Map<string, IndexedImport[]> {
  const links = new Map<string, IndexedImport[]>()
  for (const importer of possibleUsersIn(codebase)) {
    for (const index of importer.record.links.keys()) {
      const { file } = importer.targetOf(index)
      if (file !== undefined && !isGeneratedTypeImport(importer, index))
        remember(links, file, () => []).push([importer, index])
    }
  }
  return links
}

/**
 * Code outside the layer imports only its entry files. The pattern starts from the layer's folder or the project's
 * root.
 * @example expect(project.slices('src/features/*')).toOnlyBeUsedThrough('index.ts')
 */
export function onlyBeUsedThrough(
  entries: Pattern,
  options: {
    /** Skip imports that are written as type-only. @example onlyBeUsedThrough('index.ts', { ignoreTypes: true }) */
    ignoreTypes?: boolean
  } = {},
): Condition<Layer> {
  rejectExtra('onlyBeUsedThrough', arguments, 2)
  rejectUnknownOptions('onlyBeUsedThrough', options, [], ['ignoreTypes'])
  if (!isPattern(entries))
    throw wrongArgument('onlyBeUsedThrough', "a pattern for the entry files, such as 'index.ts'", entries)
  const shown = describePattern(entries)
  const description = `only be used through ${shown}${optionsInWords({ 'ignoring types': options.ignoreTypes })}`
  return defineCondition({
    description,
    kinds: ['layer'],
    prepare({ codebase, peers = [] }) {
      const users = possibleUsersIn(codebase)
      assertReadable(users)
      const links = codebase.memoize(linksByPath, () => linksByPath(codebase))
      // Assets and excluded files are not among a layer's members, so they are matched against its pattern.
      const unlisted = [...links.keys()].filter(
        (path) => !codebase.file(path) || codebase.file(path)!.record.outside,
      )
      const withUnresolved = codebase.hasUnresolved
        ? users.filter((file) => unresolvedTracker(codebase).linksIn(file).length > 0)
        : []
      // A slice without an entry file should fail the rule, not throw. So the pattern need match in only one slice.
      const tests = new Map<unknown, ReturnType<typeof publicEntryTest>>()
      const testFor = (layer: LayerModel): ReturnType<typeof publicEntryTest> =>
        remember(tests, layer.definition.siblings, () =>
          publicEntryTest(
            codebase,
            [layer, ...peers, ...(layer.withSiblings ?? [])],
            entries,
            `The pattern ${shown}`,
          ),
        )
      // An import that enters several nested folders is one violation.
      const findingsByImport = new Map<IndexedImport, Finding[]>()
      return (layer) => {
        const isEntry = testFor(layer)
        const isInternal = (path: string): boolean =>
          layer.covers(path) &&
          ![path, codebase.implementationOf(path)?.path].some((each) => each && isEntry(each, layer))
        for (const file of withUnresolved)
          if (!layer.covers(file.path)) unresolvedTracker(codebase).noteFile(file, isInternal)
        const remark = ` (private to ${layer.name}: import from its ${shown} instead)`
        const findingsOf = ([importer, index]: IndexedImport): Finding[] =>
          countedReferences(referencesOfImport(importer, index), options).map((each) =>
            referenceFinding(each, { remark }),
          )
        const found = [...layer.members.map(({ path }) => path), ...unlisted]
          .filter(isInternal)
          .flatMap((path) => links.get(path) ?? [])
          .filter(([importer]) => !layer.covers(importer.path))
          .flatMap((link) => remember(findingsByImport, link, findingsOf))
        return metIfNone(layer, description, found)
      }
    },
  })
}
