import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { generated } from '../../scripts/generate-matchers.mjs'
import { CHECKOUT } from '../support/project.js'

test('the matchers are as npm run generate writes them', async () => {
  const files = Object.entries(await generated())
  expect(files.map(([, text]) => text)).toEqual(files.map(() => expect.stringContaining('toDependOn')))
  for (const [path, text] of files) expect(readFileSync(`${CHECKOUT}/${path}`, 'utf8')).toBe(text)
})
