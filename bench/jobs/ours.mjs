// One layer rule and a cycle check. Like every job that has an answer, it prints the imports that break the rule.
import { beFreeOfCycles, dependOn, loadProject } from 'expect-arch'

const [from, to] = process.argv.slice(2)
const project = loadProject()
const { violations } = project.layer('from', from).shouldNot(dependOn(to)).evaluate()
const cycles = project.files().should(beFreeOfCycles()).evaluate().violations.length
const pairs = violations.map(({ file, message }) => `${file} -> ${message.split(' ').at(-1)}`)
console.log(JSON.stringify({ pairs, cycles }))
