// Runs the spec that `expect-arch init` wrote, against its baselines, with the least that stands for a runner.
const { readFileSync } = require('node:fs')
const arch = require('expect-arch')
const { toMatchViolationBaseline } = require('expect-arch/matchers')

const { spec, cache, lists } = JSON.parse(process.argv[2])
const scope = {
  ...arch,
  loadProject: (location, options) => arch.loadProject(location, { ...options, cache }),
  test: (_, body) => body(),
  expect: (rule) => ({
    toMatchViolationBaseline(name) {
      const { pass, message } = toMatchViolationBaseline.call({ testPath: spec }, rule, name)
      if (!pass) throw new Error(message())
    },
  }),
}
const body = readFileSync(spec, 'utf8').replace(/^import .*/gm, '')
const project = new Function(...Object.keys(scope), `${body}\nreturn project`)(...Object.values(scope))
if (lists) console.log([...project.files()].map(({ path }) => path).join('\n'))
