// Each rule of docs/guides/migrating.md, run by the tool that it is written for, beside ours. With `-u`, this records the
// tools' answers for test/migrating.test.js.
import { expect, test } from 'vitest'
import { COMPARED, ourFiles, recordOf } from '../support/docs/migration-guide.js'
import { withPeers } from '../support/peers/install.js'
import { folder, warnings } from '../support/project.js'

test.each(COMPARED)('$tool names the same files', async (section) => {
  warnings()
  const { tool, files, rules } = section
  const { root, load } = folder(files)
  const project = load({ cache: false })
  const theirs = withPeers('run.mjs', root, tool, JSON.stringify(rules.map(({ there }) => there)))
  for (const [at, { there, here }] of rules.entries())
    expect.soft(ourFiles(project, section, here), there).toEqual(theirs[at])
  await expect(
    rules.map(({ there }, at) => `${[there, ...theirs[at]].join('\n  ')}\n`).join(''),
  ).toMatchFileSnapshot(`../../${recordOf(section)}`)
})
