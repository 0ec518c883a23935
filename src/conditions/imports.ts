import { isBuiltin } from 'node:module'
import type { DependencyKind, ImportFact } from '../facts/facts'
import type { Target } from '../facts/snapshot'
import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { textInWords, toTextMatcher, type Text, type TextMatcher } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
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
  /** It takes one of these names, as the module exports them. The default export is `'default'`. */
  names?: Text | readonly Text[]
  /** It is written in this way, or in one of these. */
  kind?: DependencyKind | readonly DependencyKind[]
  /** Skip the imports and names that are written as type-only. */
  ignoreTypes?: boolean
}

const WRITTEN_KINDS: readonly string[] = ['import', 're-export', 'dynamic-import', 'require', 'type-import']

/**
 * It has an import that is written with this specifier, whatever that resolves to. Of a layer, only the imports that
 * leave it count.
 * @example expect(project.files('src')).not.toHaveImport('react-redux', { names: ['useDispatch'] })
 * @example expect(project.slices('libs/*')).not.toHaveImport(startingWith('.'))
 */
export function haveImport(
  specifier: Text,
  options: WrittenImportOptions = {},
): Condition<ProjectFile | Layer> {
  rejectExtra('haveImport', arguments, 2)
  rejectUnknownOptions('haveImport', options, ['names', 'kind'], ['ignoreTypes'])
  const source = exactly(specifier, 'haveImport')
  const names = listOption(options, 'names')?.map((name) => ({
    words: textInWords(name, exactly(name, "haveImport's names"), 'a name'),
    matches: toTextMatcher(name, "haveImport's names").matches,
  }))
  const kinds = listOption(options, 'kind')
  const wrong = kinds?.findIndex((kind) => !WRITTEN_KINDS.includes(kind)) ?? -1
  if (wrong !== -1)
    throw new CannotCheckError(
      `The option kind of haveImport takes ${WRITTEN_KINDS.join(', ')}, and was given ${describeValue(kinds![wrong])}.`,
    )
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
      // Nobody can tell what `import(path)` names, which is said as it is of any unresolved import.
      if (fact.computed && !fact.filePattern) unresolvedTracker(file.codebase).noteFile(file)
      if (fact.specifier === otherSpelling && findingsAt(file, index).length > 0)
        file.codebase.notify(
          `haveImport('${specifier}') goes by how an import is written, so it does not count those of '${otherSpelling}'. For both, write /^(node:)?${bare!.replaceAll('/', '\\/')}$/, and for one alone a RegExp too.`,
        )
      if (!specifiersOf(fact).some(source.matches)) return []
      return layer && staysIn(layer, file, index) ? [] : findingsAt(file, index)
    })
    return options.ignoreTypes ? found.filter(({ typeOnly }) => !typeOnly) : found
  }
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare: () => (element) => {
      const layer = element.kind === 'layer' ? element : undefined
      const found = filesOf(element).flatMap((file) => findingsIn(file, layer))
      return verdictFrom(element, description, true, found)
    },
  })
}

/** A glob, as ESLint's `patterns` has them, would be taken for a whole text and match nothing. */
function exactly(text: Text, receiver: string): TextMatcher {
  if (typeof text !== 'string' || !text.includes('*')) return toTextMatcher(text, receiver)
  throw new CannotCheckError(
    `${receiver} takes a string as the whole text, so ${text} would match nothing. Write a RegExp, or startingWith(…).`,
  )
}

/** Nothing, if the option is left out. With an empty list the condition could never be met. */
function listOption<K extends 'names' | 'kind'>(
  options: WrittenImportOptions,
  name: K,
): readonly (K extends 'names' ? Text : DependencyKind)[] | undefined {
  if (options[name] === undefined) return undefined
  const list = toArray<unknown>(options[name])
  if (list.length > 0) return list as never
  throw new CannotCheckError(
    `The option ${name} of haveImport is an empty array, so nothing would be checked.`,
  )
}

function staysIn(layer: LayerModel, file: FileModel, index: number): boolean {
  return file.linksOf(index).every((link) => {
    const { expected, file: path = expected, empty } = file.targetOf(link)
    return path === undefined ? empty === true : layer.covers(path)
  })
}

/** An import of a file is known by that file, so its key survives a move that changes the specifier. */
function importFinding(
  file: FileModel,
  { specifier, kind }: ImportFact,
  target: Target,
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
