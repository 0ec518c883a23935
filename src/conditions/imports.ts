// `haveImport`, which looks at imports as they are written. `dependOn` looks at what they resolve to.
import { isBuiltin } from 'node:module'
import type { DependencyKind, ImportFact } from '../facts/facts'
import type { ImportTarget } from '../facts/snapshot'
import { assertOneOf, rejectExtra, wrongArgument } from '../language/arguments/checks'
import { textInWords, toTextMatcher, type Text, type TextMatcher } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfFound } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import type { LayerModel } from '../model/layer'
import { namesTakenBy, specifiersOf, type TakenName } from '../model/names/written-imports'
import type { Finding } from '../report/finding'
import { toArray } from '../support/collections'
import { CannotCheckError } from '../support/errors'

/**
 * Options of `haveImport`.
 * @example haveImport('react-redux', { names: ['useDispatch', 'useSelector'] })
 */
export interface WrittenImportOptions {
  /** Only imports of these exported names, or `'default'`. @example haveImport('react', { names: 'default' }) */
  names?: Text | readonly Text[]
  /** Only imports with this syntax. @example haveImport('./legacy', { kind: ['require', 're-export'] }) */
  kind?: DependencyKind | readonly DependencyKind[]
  /** Skip imports and names that are written as type-only. @example haveImport('pg', { ignoreTypes: true }) */
  ignoreTypes?: boolean
}

const NAMES_OPTION = 'The option names of haveImport()'
const WRITTEN_KINDS: readonly string[] = ['import', 're-export', 'dynamic-import', 'require', 'type-import']

/**
 * The subject has an import that is written with this specifier, whatever it resolves to. For a layer, only imports
 * that leave the layer count.
 * @example expect(project.files('src')).not.toHaveImport('react-redux', { names: ['useDispatch'] })
 * @example expect(project.slices('libs/*')).not.toHaveImport(startingWith('.'))
 */
export function haveImport(
  specifier: Text,
  options: WrittenImportOptions = {},
): Condition<ProjectFile | Layer> {
  rejectExtra('haveImport', arguments, 2)
  rejectUnknownOptions('haveImport', options, ['names', 'kind'], ['ignoreTypes'])
  const source = toMatcherWithoutGlob(specifier, 'haveImport')
  const names = listOption(options, 'names')?.map((name) => ({
    words: textInWords(name, toMatcherWithoutGlob(name, NAMES_OPTION), 'a name'),
    matches: toTextMatcher(name, NAMES_OPTION).matches,
  }))
  const kinds = listOption(options, 'kind')
  for (const kind of kinds ?? []) assertOneOf(kind, WRITTEN_KINDS, 'The option kind of haveImport()')
  const taken = names ? `${names.map(({ words }) => words).join(' or ')} from ` : ''
  const description =
    `have an import of ${taken}${textInWords(specifier, source, 'a path')}` +
    optionsInWords({ [`written as ${kinds?.join(' or ')}`]: kinds, 'ignoring types': options.ignoreTypes })

  // `fs` and `node:fs` are one module. A rule may mean both, or ban one spelling.
  const bare =
    typeof specifier === 'string' && isBuiltin(specifier) ? specifier.replace(/^node:/, '') : undefined
  const otherSpelling = bare && (bare === specifier ? `node:${bare}` : bare)

  function findingsAt(file: FileModel, index: number): Finding[] {
    const fact = file.imports[index]!
    const target = file.targetOf(index)
    const { typeOnly, line, column } = fact
    if (!names) return [importFinding(file, fact, target, { typeOnly, line, column })]
    return namesTakenBy(file, index)
      .filter(({ name }) => name === '*' || names.some(({ matches }) => matches(name)))
      .map((each) => importFinding(file, fact, target, each))
  }
  function findingsIn(file: FileModel, layer: LayerModel | undefined): Finding[] {
    const written = file.imports.slice(0, file.imports.length - (file.record.repeats?.length ?? 0))
    const found = written.flatMap((fact, index) => {
      if (!(kinds ?? WRITTEN_KINDS).includes(fact.kind)) return []
      // The specifier of `import(path)` is unknown, so it gets the notice for unresolved imports.
      if (fact.computed && !fact.filePattern) unresolvedTracker(file.codebase).noteFile(file)
      if (fact.specifier === otherSpelling && findingsAt(file, index).length > 0)
        file.codebase.notify(
          `haveImport('${specifier}') matches the specifier as written, so it misses imports of '${otherSpelling}'. For both, write /^(node:)?${bare!.replaceAll('/', '\\/')}$/. If you mean only one, write that as a RegExp.`,
        )
      if (!specifiersOf(fact).some(source.matches)) return []
      return layer && staysInLayer(layer, file, index) ? [] : findingsAt(file, index)
    })
    return options.ignoreTypes ? found.filter(({ typeOnly }) => !typeOnly) : found
  }
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare: () => (element) => {
      const layer = element.kind === 'layer' ? element : undefined
      const found = filesOf(element).flatMap((file) => findingsIn(file, layer))
      return metIfFound(element, description, found)
    },
  })
}

/** Refuses a glob such as those in ESLint's `patterns`: as an exact string, it would never match. */
function toMatcherWithoutGlob(text: Text, apiName: string): TextMatcher {
  if (typeof text !== 'string' || !text.includes('*')) return toTextMatcher(text, apiName)
  throw wrongArgument(apiName, 'an exact string, not a glob', text, 'Write a RegExp, or startingWith(…).')
}

/** An option as a list, or `undefined` if it is left out. Refuses an empty list, which nothing could match. */
function listOption<K extends 'names' | 'kind'>(
  options: WrittenImportOptions,
  name: K,
): readonly (K extends 'names' ? Text : DependencyKind)[] | undefined {
  if (options[name] === undefined) return undefined
  const list = toArray<unknown>(options[name])
  if (list.length > 0) return list as never
  throw new CannotCheckError(
    `The option ${name} of haveImport() is an empty array, so nothing would be checked.`,
  )
}

function staysInLayer(layer: LayerModel, file: FileModel, index: number): boolean {
  return file.linksOf(index).every((link) => {
    const { expected, file: path = expected, empty } = file.targetOf(link)
    return path === undefined ? empty === true : layer.covers(path)
  })
}

/** The key names the imported file, not the specifier, so that it survives a move that changes the specifier. */
function importFinding(
  file: FileModel,
  { specifier, kind }: ImportFact,
  target: ImportTarget,
  { name, ...at }: Omit<TakenName, 'name'> & { name?: string },
): Finding {
  const what = name === undefined ? '' : ` ${name === '*' ? 'every name' : name}`
  const from = `${what && ' from'} ${specifier}`
  return {
    ...at,
    file: file.path,
    target: target.file,
    key: `imports${what}${target.file ? '' : from}`,
    message: `${kind === 're-export' ? 're-exports' : 'imports'}${at.typeOnly && what ? ' type' : ''}${what}${from}`,
  }
}
