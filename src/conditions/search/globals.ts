// Tells a variable that stands in for a global from one that only shares its name.
import { Use } from '../../facts/uses'
import type { TextMatcher } from '../../language/arguments/text'

type MemberTest = (member: string) => boolean

const oneOf = (members: string): MemberTest => {
  const pattern = new RegExp(`^(?:${members.trim().replace(/\s+/g, '|')})$`)
  return (member) => pattern.test(member)
}

const ofFunction = oneOf('call apply bind')
const ofStorage = oneOf('getItem setItem removeItem clear key')
const ofWindow =
  oneOf(`open close print focus blur scroll.* resizeTo resizeBy postMessage .*EventListener dispatchEvent
  matchMedia getComputedStyle getSelection (?:request|cancel)(?:Animation|Idle).* clearTimeout clearInterval atob btoa`)
const ofGlobalObject: MemberTest = (member) => GLOBALS.has(member) || ofWindow(member)

const each = (names: string, test: (name: string) => MemberTest): [string, MemberTest][] =>
  names.split(' ').map((name) => [name, test(name)])

/** When `call` names one of these, it means the global. Each has a test for the members that can be called through. */
const GLOBALS: ReadonlyMap<string, MemberTest> = new Map([
  ...each('fetch alert confirm prompt eval structuredClone parseInt parseFloat', () => ofFunction),
  ...each('setTimeout setInterval setImmediate queueMicrotask WebSocket XMLHttpRequest', () => ofFunction),
  ...each('localStorage sessionStorage', () => ofStorage),
  ...each('window globalThis', () => ofGlobalObject),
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
 * Whether a text that matches this name is after a global, for which this variable stands in, as an injected
 * `localStorage` does. Another thing of that name is known by a member that the global lacks.
 */
export function standsInForGlobal(name: string, flags: number, matcher: TextMatcher): boolean {
  const [root, member] = /^([\w$]*)(?:\.([\w$]+))?/.exec(name)!.slice(1) as [string, string?]
  const hasMember = GLOBALS.get(root)
  // `/\.save$/` does not care what the receiver is called.
  if (!hasMember || matcher.matches(`_${name.slice(root.length)}`)) return false
  if (member === undefined) return true
  const isShared = flags & Use.module && root !== 'console' && root !== 'process'
  return !isShared && hasMember(member)
}
