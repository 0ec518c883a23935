// `call('localStorage.getItem')` should also match an injected `localStorage`, but `call('history.push')` should not
// match a local array that is called `history`. This file tells the two apart, by the member that is called.
import { UseFlag } from '../../facts/uses'
import type { TextMatcher } from '../../language/arguments/text'

type MemberTest = (member: string) => boolean

const oneOf = (members: string): MemberTest => {
  const pattern = new RegExp(`^(?:${members.trim().replace(/\s+/g, '|')})$`)
  return (member) => pattern.test(member)
}

const isFunctionMember = oneOf('call apply bind')
const isStorageMember = oneOf('getItem setItem removeItem clear key')
const isWindowMember =
  oneOf(`open close print focus blur scroll.* resizeTo resizeBy postMessage .*EventListener dispatchEvent
  matchMedia getComputedStyle getSelection (?:request|cancel)(?:Animation|Idle).* clearTimeout clearInterval atob btoa`)
const isGlobalObjectMember: MemberTest = (member) => GLOBALS.has(member) || isWindowMember(member)

const each = (names: string, test: (name: string) => MemberTest): [string, MemberTest][] =>
  names.split(' ').map((name) => [name, test(name)])

/** The globals that `call` knows, each with a test for its members. */
const GLOBALS: ReadonlyMap<string, MemberTest> = new Map([
  ...each('fetch alert confirm prompt eval structuredClone parseInt parseFloat', () => isFunctionMember),
  ...each(
    'setTimeout setInterval setImmediate queueMicrotask WebSocket XMLHttpRequest',
    () => isFunctionMember,
  ),
  ...each('localStorage sessionStorage', () => isStorageMember),
  ...each('window globalThis', () => isGlobalObjectMember),
  ...each(
    'process Array Buffer Date Error Function JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol URL',
    (name) => (member) => member in Reflect.get(globalThis, name),
  ),
  ['console', () => true],
  ['require', oneOf('call apply bind resolve context cache main')],
  ['crypto', oneOf('getRandomValues randomUUID subtle')],
  ['performance', oneOf('now mark measure getEntries.* clear(?:Marks|Measures|ResourceTimings) toJSON')],
  ['history', oneOf('back forward go pushState replaceState')],
  ['location', oneOf('assign reload replace href hash search pathname host hostname origin')],
  [
    'navigator',
    oneOf(`clipboard credentials geolocation language languages locks mediaDevices permissions platform sendBeacon
      serviceWorker share canShare storage userAgent userAgentData vibrate`),
  ],
  [
    'document',
    oneOf(`(?:getElement|querySelector|create|write|exec|element|exit|document).* .*(?:Event|EventListener|Node|Element|Child|Focus|Selection)
      open close append prepend body head cookie fonts location title`),
  ],
])

/**
 * For a call on a variable that is not the global: whether the matcher aims at a global of that name, and the
 * variable plays its role. A member that the global lacks shows that the variable is something else.
 */
export function standsInForGlobal(name: string, flags: number, matcher: TextMatcher): boolean {
  const [root, member] = /^([\w$]*)(?:\.([\w$]+))?/.exec(name)!.slice(1) as [string, string?]
  const hasMember = GLOBALS.get(root)
  // `/\.save$/` does not care what the receiver is called.
  if (!hasMember || matcher.matches(`_${name.slice(root.length)}`)) return false
  if (member === undefined) return true
  const isModuleLevel = flags & UseFlag.module && root !== 'console' && root !== 'process'
  return !isModuleLevel && hasMember(member)
}
