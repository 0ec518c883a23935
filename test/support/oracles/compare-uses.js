// Compares the uses of classes and members that the library finds with those that the compiler finds.
import { call, condition, dependOn, loadProject } from 'expect-arch'
import { expect } from 'vitest'
import { compilerUses } from './compiler-uses.js'

const DECLARED = condition(
  'be declared at the top by its keyword',
  ({ name, qualifiedName, node }) =>
    name === qualifiedName && /^(?:Class|Function)Declaration$/.test(node.getKindName()),
)
const WRITTEN = condition('be written', ({ node }) => node.getKindName() === 'Constructor')
const FINDING = /^(?:class|function) (\S+) \w+ ([^.]+)\.(.+?)(?: from (\S+))?$/

function ourUses(project) {
  const users = project.declarations('src').that(DECLARED)
  const classes = project.classes('src').that(DECLARED)
  const idOf = (each) => `${each.file.path}#${each.name}`
  const pairs = [...classes].flatMap((used) =>
    [...users.that(dependOn(used, { followValues: true }))].map((user) => `${idOf(user)} -> ${idOf(used)}`),
  )
  const membersIn = (each) =>
    users
      .shouldNot(each)
      .evaluate()
      .violations.flatMap(({ file, message }) => {
        const [, user, used, member, home = file] = FINDING.exec(
          message.replace(/ new (\S+)/, ' $1.constructor'),
        )
        const isOwn = `${file}#${user}` === `${home}#${used}`
        return isOwn ? [] : `${file}#${user} -> ${home}#${used}.${member}`
      })
  return {
    classes: new Set(pairs),
    members: new Set(membersIn(dependOn([classes.methods(), classes.properties()]))),
    calls: new Set(membersIn(call([classes.methods(), classes.constructors().that(WRITTEN)]))),
  }
}

/**
 * Asserts that for each kind of use under `root/src` we find 99% and add at most 1%, and that one of the `reasons`
 * explains each difference. Returns the compiler's counts.
 */
export function expectCompilersUses(root, reasons = {}) {
  const theirs = compilerUses(root)
  const ours = ourUses(loadProject(root, { cache: false, ignoreUnresolved: '*' }))
  const without = (all, others) => [...all].filter((each) => !others.has(each))
  const differences = Object.entries(theirs).flatMap(([kind, found]) =>
    Object.entries({ missed: without(found, ours[kind]), extra: without(ours[kind], found) }).flatMap(
      ([side, uses]) => {
        expect.soft(uses.length / found.size, `${side} ${kind}`).toBeLessThanOrEqual(0.01)
        return uses.map((use) => `${side} ${kind}: ${use}`)
      },
    ),
  )
  const isExplained = (difference) => Object.values(reasons).some((pattern) => pattern.test(difference))
  expect(differences.filter((each) => !isExplained(each))).toEqual([])
  const counts = Object.entries(theirs).map(([kind, found]) => [kind, found.size])
  return { ...Object.fromEntries(counts), differences: differences.length }
}
