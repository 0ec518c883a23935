// Compares a rule with its baseline, as the matcher does in a runner. The first run writes the baseline.
import { dependOn, loadProject } from 'expect-arch'
import { toMatchViolationBaseline } from 'expect-arch/matchers'

const project = loadProject()
const rule = project.layer('legacy', 'legacy').shouldNot(dependOn('src'))
const { pass, message } = toMatchViolationBaseline.call({ testPath: `${project.root}/package.json` }, rule)
if (!pass) throw new Error(message())
