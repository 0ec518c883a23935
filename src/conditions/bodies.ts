import { Use } from '../facts/uses'
import { rejectExtra } from '../language/arguments/checks'
import { textInWords, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import type { Element } from '../language/subjects/selection'
import type { ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { ALL_KINDS } from '../model/kinds'
import { bindingsOf } from '../model/names/exports'
import { rootOf, usesIn } from '../model/names/references'
import type { Finding } from '../report/finding'

const GLOBAL_OBJECT = /^(?:(?:globalThis|window|self|global)\.)+/

/** When `call` names one of these, it means the global, and a variable of the same name is something else. */
const WELL_KNOWN = new Set(
  `console process window document globalThis navigator location history localStorage sessionStorage crypto performance
   fetch alert confirm prompt eval require setTimeout setInterval setImmediate queueMicrotask structuredClone
   parseInt parseFloat Array Buffer Date Error Function JSON Map Math Number Object Promise Proxy Reflect RegExp Set
   String Symbol URL WebSocket XMLHttpRequest`.split(/\s+/),
)

/** `process.env` for the `env` of `import { env } from 'node:process'`, which is the global's. */
function asGlobal(file: FileModel, dotted: string): string | undefined {
  const binding = bindingsOf(file).get(rootOf(dotted))
  const global = binding && /^node:(process|console)$/.exec(file.targetOf(binding.from).package ?? '')?.[1]
  if (!global) return undefined
  const { name } = binding.name
  return [global, ...(name === 'default' || name === '*' ? [] : [name]), ...dotted.split('.').slice(1)].join(
    '.',
  )
}

/** `matched` gives the name under which a use counts, if it does. */
function bodyCondition(
  description: string,
  verb: string,
  matched: (name: string, flags: number) => string | undefined,
): Condition<Element> {
  return defineCondition({
    description,
    kinds: ALL_KINDS.filter((kind) => kind !== 'parameter'),
    prepare: () => (element: ElementModel) => {
      const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
      const found = (element.kind === 'layer' ? element.members : [element]).flatMap((holder) => {
        const findings: Finding[] = []
        const file = holder.kind === 'file' ? holder : holder.file
        for (const [name, flags, , line, column] of usesIn(holder)) {
          const global = flags & Use.module ? asGlobal(file, name) : undefined
          const counted = global === undefined ? matched(name, flags) : matched(global, flags | Use.global)
          if (counted === undefined) continue
          findings.push({
            file: file.path,
            line,
            column,
            key: `${label}${verb} ${counted}`,
            message: `${label}${verb} ${name}`,
          })
        }
        return findings
      })
      return verdictFrom(element, description, true, found)
    },
  })
}

/**
 * Its code calls or constructs this dotted name. A local named `console` is not the global.
 * @example expect(domain).not.toCall('console.log')
 */
export function call(name: Text): Condition<Element> {
  rejectExtra('call', arguments)
  const plain = typeof name === 'string' ? name.replace(/^new |\(\)$/g, '') : name
  const matcher = toTextMatcher(plain, 'call')
  return bodyCondition(`call ${textInWords(plain, matcher, 'a name')}`, 'calls', (written, flags) => {
    if (!(flags & Use.call)) return undefined
    const isGlobal = (flags & Use.global) !== 0
    const bare = isGlobal ? written.replace(GLOBAL_OBJECT, '') : written
    const found = [bare, written, bare.replace(/\.(?:call|apply)$/, '')].find(matcher.matches)
    return isGlobal || found === undefined || !WELL_KNOWN.has(rootOf(written)) ? found : undefined
  })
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
