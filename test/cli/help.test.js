import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/project.js'
import { consumer } from '../support/runners/consumer.js'

const { version } = JSON.parse(readFileSync(`${CHECKOUT}/package.json`))
const app = consumer()
const run = (args) => app.command('expect-arch', args)

test.each([
  ['', '--help', '--version', /init.*baselines.*cycles.*graph.*report/s],
  ['init', '-h', '--version', /--runner/],
  ['baselines', '--help', '-v', /--fail-on-growth/],
  ['cycles', '--limit 0 -h', '--limit 0 --version', /tangles: sets of files/],
  ['graph', '--help', '-v', /at most 500 groups.*--ignore-types/s],
  ['report', '-h', '--version', /EXPECT_ARCH_REPORT/],
])('expect-arch %s has %s and %s', (command, helpFlag, versionFlag, content) => {
  const { status, stdout } = run(`${command} ${helpFlag}`)
  expect(status).toBe(0)
  expect(stdout).toMatch(content)
  expect(stdout).toMatch(
    new RegExp(
      `^Usage: expect-arch ${command}.*\nOptions:.*--version.*\nExample.*npx expect-arch ${command}`,
      's',
    ),
  )
  expect(run(`${command} ${versionFlag}`)).toMatchObject({ status: 0, output: `${version}\n` })
})
