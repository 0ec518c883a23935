// The layer rule alone, or with 49 more from every family that needs no types.
import * as arch from 'expect-arch'

const [from, to, count] = process.argv.slice(2)
const project = arch.loadProject()
const rules = [project.layer('from', from).shouldNot(arch.dependOn(to))]

if (count === '50') {
  const folders = [
    ...new Set(
      [...project.files(/^src\/.*\//)].map(({ path }) =>
        path
          .replace(/\/[^/]*$/, '')
          .split('/', 3)
          .join('/'),
      ),
    ),
  ]
  const layer = (at) => project.layer(`layer ${at}`, folders[(at * 7) % folders.length])
  const mixed = [
    (at) => layer(at).shouldNot(arch.dependOn(layer(at + 1))),
    (at) => layer(at).shouldNot(arch.dependOn(arch.packages('node:*'))),
    (at) => layer(at).should(arch.onlyBeUsedBy('src')),
    (at) => layer(at).files().shouldNot(arch.haveDefaultExport()),
    (at) =>
      layer(at)
        .declarations()
        .allowEmpty()
        .shouldNot(arch.haveName(arch.startingWith('__'))),
    (at) =>
      layer(at)
        .functions()
        .allowEmpty()
        .should(arch.haveParameterCount(arch.atMost(5))),
    (at) => layer(at).shouldNot(arch.call('console.log')),
  ]
  for (let at = 0; at < 49; at++) rules.push(mixed[at % mixed.length](at))
}
console.log(rules.map((rule) => rule.evaluate().violations.length).join())
