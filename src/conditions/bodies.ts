import { Use } from '../facts/uses'
import { brandOf } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { isText, textInWords, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import type { Place } from '../language/subjects/place'
import type { Element } from '../language/subjects/selection'
import { bindTarget, describeTarget, fingerprintTarget } from '../language/subjects/target'
import type { ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { ALL_KINDS } from '../model/kinds'
import { importBindingsOf } from '../model/names/exports'
import { rootNameOf, usesIn } from '../model/names/references'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { ANY_ARGUMENTS, argumentTest, type ArgumentTest, type CallOptions } from './search/calls/arguments'
import { callFinder } from './search/calls/call-search'
import { standsInForGlobal } from './search/globals'

export type { CallOptions }

const KINDS = ALL_KINDS.filter((kind) => kind !== 'parameter')

const GLOBAL_OBJECT = /^(?:(?:globalThis|window|self|global)\.)+/

/** `process.env` for the `env` of `import { env } from 'node:process'`, which is the global's. */
function asGlobal(file: FileModel, dotted: string): string | undefined {
  const binding = importBindingsOf(file).get(rootNameOf(dotted))
  const global =
    binding && /^node:(process|console)$/.exec(file.targetOf(binding.importIndex).package ?? '')?.[1]
  if (!global) return undefined
  const { name } = binding.imported
  return [global, ...(name === 'default' || name === '*' ? [] : [name]), ...dotted.split('.').slice(1)].join(
    '.',
  )
}

/** `matched` gives the name under which a use counts, if it does. */
function bodyCondition(
  description: string,
  verb: string,
  matched: (name: string, flags: number) => string | undefined,
  wanted: ArgumentTest = ANY_ARGUMENTS,
): Condition<Element> {
  return defineCondition({
    description,
    kinds: KINDS,
    prepare: () => (element: ElementModel) => {
      const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
      const found = (element.kind === 'layer' ? element.members : [element]).flatMap((holder) => {
        const findings: Finding[] = []
        const file = holder.kind === 'file' ? holder : holder.file
        for (const [name, flags, , line, column, given] of usesIn(holder)) {
          const global = flags & Use.module ? asGlobal(file, name) : undefined
          const counted = global === undefined ? matched(name, flags) : matched(global, flags | Use.global)
          if (counted === undefined) continue
          const via = /\.(?:call|apply)$/.test(counted) ? undefined : /\.(call|apply)$/.exec(name)?.[1]
          const passes = wanted.describe({ file, line, column, given, via })
          if (passes === undefined) continue
          findings.push({
            file: file.path,
            line,
            column,
            key: `${label}${verb} ${counted}`,
            message: `${label}${verb} ${name}${passes}`,
          })
        }
        return findings
      })
      return verdictFrom(element, description, true, found)
    },
  })
}

/**
 * Its code calls or constructs a dotted name as it is written, or a declaration or a selection under any name.
 * @example expect(domain).not.toCall('console.log')
 * @example expect(domain).not.toCall('Date', { argumentCount: 0 })
 * @example expect(ui).not.toCall(project.file('src/data/repo.ts').export('Repo').member('remove'))
 */
export function call(target: Text | Place, options: CallOptions = {}): Condition<Element> {
  rejectExtra('call', arguments, 2)
  // `['a', 'b'].map(call)` passes an index.
  const wanted =
    typeof options === 'number' && Array.isArray(arguments[2]) ? ANY_ARGUMENTS : argumentTest(options)
  const isName = isText(target) || typeof target !== 'object' || !target
  return isName ? callByName(target as Text, wanted) : callOf(target, wanted)
}

function callOf(given: Place, wanted: ArgumentTest): Condition<Element> {
  if ([given].flat(Infinity as 1).some((part) => isText(part) || brandOf(part) === 'packages'))
    throw new CannotCheckError(
      'call takes one text, or declarations and selections. For several names use a RegExp, and for a folder project.files(…).',
    )
  const description = `call ${describeTarget(given)}${wanted.words}`
  return defineCondition({
    description,
    kinds: KINDS,
    fingerprint: fingerprintTarget(given),
    prepare(context) {
      const callsIn = callFinder(context, bindTarget(given, context.codebase), wanted)
      return (element: ElementModel) => verdictFrom(element, description, true, callsIn(element))
    },
  })
}

function callByName(name: Text, wanted: ArgumentTest): Condition<Element> {
  const plain = typeof name === 'string' ? name.replace(/^new |\(\)$/g, '') : name
  const matcher = toTextMatcher(plain, 'call')
  const matched = (written: string, flags: number): string | undefined => {
    if (!(flags & Use.call)) return undefined
    const isGlobal = (flags & (Use.global | Use.fromGlobal)) !== 0
    const bare = isGlobal ? written.replace(GLOBAL_OBJECT, '') : written
    // In `db.table().remove()`, a text such as `/^db\./` has already found `db.table`.
    const inner = [...bare.matchAll(/\(\)/g)].map(({ index }) => bare.slice(0, index))
    if (wanted === ANY_ARGUMENTS && inner.some((each) => each !== '' && matcher.matches(each)))
      return undefined
    const found = [bare, written, bare.replace(/\.(?:call|apply)$/, '')].find(matcher.matches)
    return isGlobal || found === undefined || !standsInForGlobal(found, flags, matcher) ? found : undefined
  }
  return bodyCondition(
    `call ${textInWords(plain, matcher, 'a name')}${wanted.words}`,
    'calls',
    matched,
    wanted,
  )
}

/**
 * Its code uses this global, or a member of it. A local of that name is not the global.
 * @example expect(domain).not.toUseGlobal('process.env')
 */
export function useGlobal(name: Text): Condition<Element> {
  rejectExtra('useGlobal', arguments)
  const matcher = toTextMatcher(name, 'useGlobal')
  const prefixes = (dotted: string): string[] =>
    dotted.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.'))
  return bodyCondition(
    `use ${typeof name === 'string' ? 'the' : 'a'} global ${matcher.description}`,
    'uses',
    (written, flags) => {
      if (!(flags & Use.global) || (typeof name === 'string' && !written.includes(name))) return undefined
      return [...prefixes(written.replace(GLOBAL_OBJECT, '')), ...prefixes(written)].find(matcher.matches)
    },
  )
}
