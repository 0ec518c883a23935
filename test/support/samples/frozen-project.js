// A project with a baseline, for testing the baseline matcher without starting a runner.
import { readdirSync } from 'node:fs'
import { dependOn } from 'expect-arch'
import { toMatchViolationBaseline } from 'expect-arch/matchers'
import { folder, warnings } from '../project.js'

const noShortcuts = (project) => project.layer('ui', 'ui').shouldNot(dependOn('data'))

/** A project whose rule has just been frozen. The matcher is called as a runner would, one run at a time. */
export function frozen(files, makeRule = noShortcuts) {
  const app = folder({ 'arch.test.js': '', 'data/db.ts': '', 'ui/clean.ts': '', ...files })
  const baselines = '__baselines__/arch.test.js'
  Object.assign(app, {
    run(mode = 'new', ...args) {
      const printed = warnings()
      const state = { testPath: app.path('arch.test.js'), snapshotState: { _updateSnapshot: mode } }
      const { pass, message } = toMatchViolationBaseline.call(state, makeRule(app.load()), ...args)
      return { pass, says: [message(), ...printed].join('\n') }
    },
    entries: () => app.read(app.baseline).split('\n').slice(3, -1),
    edit: (change) => app.write({ [app.baseline]: change(app.read(app.baseline)) }),
  })
  app.run()
  app.baseline = `${baselines}/${readdirSync(app.path(baselines))[0]}`
  return app
}

export const PASSES = { pass: true }
export const uses = (names, from = '../data/db') => `import { ${names} } from '${from}'\n`
