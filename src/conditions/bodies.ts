// Conditions on the code inside a file or declaration: what it calls, and which globals it uses.
import { UseFlag } from '../facts/uses'
import { brandOf } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { isText, textInWords, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfFound } from '../language/define/verdicts'
import type { Place } from '../language/subjects/place'
import type { Element } from '../language/subjects/selection'
import { bindTarget, describeTarget, fingerprintTarget } from '../language/subjects/target'
import type { ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { importBindingsOf } from '../model/imports/bindings'
import { ALL_KINDS } from '../model/kinds'
import { rootNameOf, usesIn } from '../model/names/references'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { ANY_ARGUMENTS, argumentTest, type ArgumentTest, type CallOptions } from './search/calls/arguments'
import { callFinder } from './search/calls/call-search'
import { standsInForGlobal } from './search/globals'

export type { CallOptions }

const KINDS = ALL_KINDS.filter((kind) => kind !== 'parameter')

const GLOBAL_OBJECT = /^(?:(?:globalThis|window|self|global)\.)+/

/** The global behind an imported name: after `import { env } from 'node:process'`, `env` is `process.env`. */
function globalNameOf(file: FileModel, dotted: string): string | undefined {
  const binding = importBindingsOf(file).get(rootNameOf(dotted))
  const global =
    binding && /^node:(process|console)$/.exec(file.targetOf(binding.importIndex).package ?? '')?.[1]
  if (!global) return undefined
  const { name } = binding.imported
  return [global, ...(name === 'default' || name === '*' ? [] : [name]), ...dotted.split('.').slice(1)].join(
    '.',
  )
}

/** A condition that the code uses some name. `matchedName` returns the name for the finding's key if a use matches. */
function bodyCondition(
  description: string,
  verb: string,
  matchedName: (name: string, flags: number) => string | undefined,
  args: ArgumentTest = ANY_ARGUMENTS,
): Condition<Element> {
  return defineCondition({
    description,
    kinds: KINDS,
    prepare: () => (element: ElementModel) => {
      const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
      const found = (element.kind === 'layer' ? element.members : [element]).flatMap((container) => {
        const findings: Finding[] = []
        const file = container.kind === 'file' ? container : container.file
        for (const [name, flags, , line, column, given] of usesIn(container)) {
          const global = flags & UseFlag.module ? globalNameOf(file, name) : undefined
          const matched =
            global === undefined ? matchedName(name, flags) : matchedName(global, flags | UseFlag.global)
          if (matched === undefined) continue
          const via = /\.(?:call|apply)$/.test(matched) ? undefined : /\.(call|apply)$/.exec(name)?.[1]
          const argumentWords = args.describe({ file, line, column, given, via })
          if (argumentWords === undefined) continue
          findings.push({
            file: file.path,
            line,
            column,
            key: `${label}${verb} ${matched}`,
            message: `${label}${verb} ${name}${argumentWords}`,
          })
        }
        return findings
      })
      return metIfFound(element, description, found)
    },
  })
}

/**
 * The code calls or constructs the target. A text matches the dotted name as written, such as `console.log`. A
 * declaration or a selection matches under whatever name it is imported.
 * @example expect(domain).not.toCall('console.log')
 * @example expect(domain).not.toCall('Date', { argumentCount: 0 })
 * @example expect(ui).not.toCall(project.file('src/data/repo.ts').export('Repo').member('remove'))
 */
export function call(target: Text | Place, options: CallOptions = {}): Condition<Element> {
  rejectExtra('call', arguments, 2)
  // `['a', 'b'].map(call)` passes an index.
  const args =
    typeof options === 'number' && Array.isArray(arguments[2]) ? ANY_ARGUMENTS : argumentTest(options)
  const isName = isText(target) || typeof target !== 'object' || !target
  return isName ? callByName(target as Text, args) : callOf(target, args)
}

function callOf(given: Place, args: ArgumentTest): Condition<Element> {
  if ([given].flat(Infinity as 1).some((part) => isText(part) || brandOf(part) === 'packages'))
    throw new CannotCheckError(
      'call() needs one name, or declarations and selections. For several names use a RegExp, and for a folder use project.files(…).',
    )
  const description = `call ${describeTarget(given)}${args.words}`
  return defineCondition({
    description,
    kinds: KINDS,
    fingerprint: fingerprintTarget(given),
    prepare(context) {
      const callsIn = callFinder(context, bindTarget(given, context.codebase), args)
      return (element: ElementModel) => metIfFound(element, description, callsIn(element))
    },
  })
}

function callByName(name: Text, args: ArgumentTest): Condition<Element> {
  const plain = typeof name === 'string' ? name.replace(/^new |\(\)$/g, '') : name
  const matcher = toTextMatcher(plain, 'call')
  const matchedName = (written: string, flags: number): string | undefined => {
    if (!(flags & UseFlag.call)) return undefined
    const isGlobal = (flags & (UseFlag.global | UseFlag.fromGlobal)) !== 0
    const bare = isGlobal ? written.replace(GLOBAL_OBJECT, '') : written
    // Report a chain once: in `db.table().remove()`, `/^db\./` has already matched the inner call `db.table`.
    const inner = [...bare.matchAll(/\(\)/g)].map(({ index }) => bare.slice(0, index))
    if (args === ANY_ARGUMENTS && inner.some((each) => each !== '' && matcher.matches(each))) return undefined
    const found = [bare, written, bare.replace(/\.(?:call|apply)$/, '')].find(matcher.matches)
    return isGlobal || found === undefined || !standsInForGlobal(found, flags, matcher) ? found : undefined
  }
  return bodyCondition(
    `call ${textInWords(plain, matcher, 'a name')}${args.words}`,
    'calls',
    matchedName,
    args,
  )
}

/**
 * The code uses this global, or a member of it. A local variable of the same name does not count.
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
      if (!(flags & UseFlag.global) || (typeof name === 'string' && !written.includes(name))) return undefined
      return [...prefixes(written.replace(GLOBAL_OBJECT, '')), ...prefixes(written)].find(matcher.matches)
    },
  )
}
