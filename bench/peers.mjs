// The peers' jobs, and whether their answers are ours. A time counts only where they are.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { peers } from './real-code.mjs'
import { script } from './subject.mjs'

/** The same pairs of files for the layer rule, and at least one. */
function comparePairs({ output }, ours) {
  const theirs = JSON.parse(output)
  const [a, b] = [ours, theirs].map(({ pairs }) => new Set(pairs))
  const differing = [...a, ...b].filter((pair) => !a.has(pair) || !b.has(pair))
  if (b.size === 0) return { says: 'finds none of the imports' }
  if (differing.length > 0)
    return { isWrong: true, says: `differs on ${differing.length} pairs of files, such as ${differing[0]}` }
  const overflow = theirs.cycles === null ? '; its cycle check overflowed the stack' : ''
  return { agrees: true, says: `finds the same ${a.size} pairs of files${overflow}` }
}

/** Tools list different cycles of one tangle, and resolve different aliases, so the tangles are compared. */
function compareCycles(cycles, imports) {
  const tangles = new Map()
  for (const [from, to] of imports) {
    const joined = new Set([from, to].flatMap((file) => [...(tangles.get(file) ?? [file])]))
    for (const file of joined) tangles.set(file, joined)
  }
  const inside = cycles.filter((files) => files.every((file) => tangles.get(files[0])?.has(file)))
  const other = cycles.find((files) => !inside.includes(files))
  const [found, all] = [inside.map(([file]) => tangles.get(file)), tangles.values()].map(
    (each) => new Set(each).size,
  )
  if (other)
    return {
      isWrong: true,
      says: `finds ${cycles.length - inside.length} cycles that we do not, such as ${other.join(' -> ')}`,
    }
  return {
    agrees: found > 0 || all === 0,
    says:
      all === 0
        ? 'finds no cycle, nor do we'
        : `finds cycles in ${found} of our ${all} tangles, and no other`,
  }
}

/** On all of the subject's files, or on `some`. */
export function layerPeer(name, subject, some = { files: subject.survey.files, fileList: subject.fileList }) {
  const { cwd, from, to, tsConfig } = subject
  const { fileList } = some
  const files = new Set(some.files)
  const compare = (result, { pairs }) =>
    comparePairs(result, { pairs: pairs.filter((pair) => files.has(pair.split(' -> ')[0])) })
  const given = { name, home: peers(), from, to, files: fileList, tsConfig }
  return { cwd, args: [script('peer.mjs'), JSON.stringify(given)], isCold: true, compare }
}

/** As npm installs it, behind a script in Node, or the native program alone. It leaves out imports of types. */
export function fallow({ cwd, survey }, isBare) {
  const modules = join(peers(), 'node_modules')
  const native = readdirSync(join(modules, '@fallow-cli'))
    .sort()
    .map((name) => join(modules, '@fallow-cli', name, 'fallow'))
    .find(existsSync)
  const args = ['dead-code', '--circular-deps', '--no-cache', '--format', 'json', '--quiet']
  const cyclesIn = (output) => JSON.parse(output).circular_dependencies.map(({ files }) => files)
  return {
    cwd,
    ...(isBare ? { command: native, args } : { args: [join(modules, 'fallow/bin/fallow'), ...args] }),
    prints: /"circular_dependencies"/,
    compare: ({ output }) => compareCycles(cyclesIn(output), survey.withoutTypes),
  }
}

/** With its faster algorithm. It has no cache. */
export function revDep({ cwd, survey }) {
  const cyclesIn = (output) =>
    output
      .split('Circular Dependency')
      .slice(1)
      .map((cycle) => [...cycle.matchAll(/➞ (.+?) \(['c]/g)].map(([, file]) => file))
  return {
    cwd,
    args: [join(peers(), 'node_modules/rev-dep/bin.js'), 'circular', '--algorithm', 'SCC'],
    prints: /Found \d+ circular|No circular/i,
    compare: ({ output, errors }) => compareCycles(cyclesIn(output + errors), survey.withTypes),
  }
}
