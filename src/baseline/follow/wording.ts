// Compares the sentence stored in a baseline with its rule's current sentence, word by word.
import type { FindingKey } from '../../report/finding'
import { sum } from '../../support/collections'
import { escapeRegExp } from '../../support/pattern'
import type { BaselineEntry } from '../format'

/** A run of words that was replaced. Either side may be empty. */
export interface WordEdit {
  /** The unchanged word in front of it, or '' at the start of the sentence. */
  after: string
  from: string
  to: string
}

/** Matches an absolute folder such as `/home/kim/shop` or `C:/My code/shop`, up to any word that could join two paths. */
const ABSOLUTE = String.raw`(?:[A-Za-z]:)?/(?:(?!, | (?:or|in|except|should|that|and) ).)+?`

/** Normalises each path in a sentence: forward slashes, and no `./`, `a/../` or trailing slash. */
function withNormalizedPaths(text: string): string {
  let plain = text.normalize('NFC').replace(/[\\/]+/g, '/')
  for (let before = ''; before !== plain;) {
    before = plain
    plain = plain.replace(/(?<=^|[ !/])(?:\.\/(?=[^ ,)])|(?!\.\.\/)[^ !/]+\/\.\.\/(?=[^ ,)]))/, '')
  }
  return plain.replace(/\/\.?(?=[ ,)]|$)/g, '')
}

/**
 * Whether two sentences differ only in how their paths are spelt: `./src/ui/`, `src\ui` or `/home/kim/shop/src/ui`
 * for `src/ui`. `exists` tells whether the project has a path, so that `/shop/old/src` is not taken for `src`.
 */
export function differsOnlyInPaths(old: string, now: string, exists: (path: string) => boolean): boolean {
  const [before, after] = [withNormalizedPaths(old), withNormalizedPaths(now)]
  if (before === after) return true
  if (!/[ !](?:[A-Za-z]:)?\//.test(before)) return false
  const words = after.split(' ').map((word) => /^(!?)((?:\.\.\/)*)(.*?)([,)]*)$/s.exec(word)!)
  const source = words.map(([, not, up, path, end]) => {
    const place =
      path === '.' ? `(?:\\.|(${ABSOLUTE}))` : `(?:${escapeRegExp(up!)}|(${ABSOLUTE})/)${escapeRegExp(path!)}`
    return `${not}${place}${escapeRegExp(end!)}`
  })
  const folders = new RegExp(`^${source.join(' ')}$`, 's').exec(before)?.slice(1)
  const liesDeeper = (folder: string | undefined, at: number): boolean => {
    const segments = folder?.split('/') ?? []
    const path = words[at]![3]!.replace(/^\.$|(?:^|\/)[^/]*[*?{].*/s, '')
    return segments.some(
      (_, start) => start > 1 && exists([...segments.slice(start), path].filter(Boolean).join('/')),
    )
  }
  return folders !== undefined && !folders.some(liesDeeper)
}

const wordsOf = (text: string): string[] => text.split(/ |(?=,(?: |$))/)

/** The share of the shorter sentence's words that the other has too, in the same order. */
export function similarity(old: string, now: string): number {
  const lost = sum(editsBetween(old, now).map(({ from }) => (from ? wordsOf(from).length : 0)))
  return (wordsOf(old).length - lost) / Math.min(wordsOf(old).length, wordsOf(now).length)
}

/** `ui should not depend on data` is similar to `views should not depend on data`, but not to `ui should not call eval`. */
export const areSimilar = (old: string, now: string): boolean => similarity(old, now) > 0.6

/** The fewest changes of words that turn one sentence into the other. */
export function editsBetween(old: string, now: string): WordEdit[] {
  const [a, b] = [wordsOf(old), wordsOf(now)]
  // `common[i][j]` is the length of the longest common subsequence of the words from `a[i]` and from `b[j]` on.
  const common = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1))
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--)
      common[i]![j] =
        a[i] === b[j] ? common[i + 1]![j + 1]! + 1 : Math.max(common[i + 1]![j]!, common[i]![j + 1]!)
  }
  const edits: WordEdit[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length; i++, j++) {
    const [firstOld, firstNew] = [i, j]
    while (a[i] !== b[j]) {
      if (j === b.length || (i < a.length && common[i + 1]![j]! >= common[i]![j + 1]!)) i++
      else j++
    }
    const [from, to] = [a.slice(firstOld, i), b.slice(firstNew, j)].map((words) =>
      words.join(' ').replaceAll(' ,', ','),
    )
    if (from || to) edits.push({ after: a[firstOld - 1] ?? '', from: from!, to: to! })
  }
  return edits
}

/**
 * Applies the sentence's edits to the entries' keys, wherever that makes a key match a finding. A key may quote its
 * rule: if the layer `domain` is renamed, `class Order does not reside in domain` changes too.
 */
export function rewordEntries(
  entries: readonly BaselineEntry[],
  edits: readonly WordEdit[],
  findings: readonly FindingKey[],
): BaselineEntry[] {
  const keys = new Set(findings.map(({ key }) => key))
  const phrase = (after: string, words: string): string => `${after} ${words}`.replace(' ,', ',').trim()
  const edited = (key: string): string =>
    edits.reduce((text, { after, from, to }) => {
      // The bracket that closes a group of conditions is not in the key.
      const [was, is] = [from, to].map((words) =>
        phrase(after, from.endsWith(')') && to.endsWith(')') ? words.slice(0, -1) : words),
      )
      const start = after === '' ? '^' : after === ',' ? '' : '(?<![^ (])'
      return text.replace(new RegExp(`${start}${escapeRegExp(was!)}(?![^ ,)])`, 'g'), () => is!)
    }, key)
  return entries.map((entry) => {
    const key = keys.has(entry.key) ? entry.key : edited(entry.key)
    return keys.has(key) ? { ...entry, key } : entry
  })
}
