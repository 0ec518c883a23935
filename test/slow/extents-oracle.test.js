// CHECKOUTS names a folder with real applications.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compareExtents } from '../support/oracles/compare-comment-ranges.js'

const { CHECKOUTS } = process.env

test.skipIf(!CHECKOUTS).each(['umami', 'nestjs-boilerplate', 'epic-stack', 'ghostfolio'])(
  "in %s, an allow comment covers what the compiler's tree says",
  (name) => {
    const cwd = `${CHECKOUTS}/${name}`
    const paths = execFileSync('git', ['ls-files', '*.ts', '*.tsx', '*.js'], { cwd, encoding: 'utf8' })
      .trim()
      .split('\n')
    const results = paths.map((path) => compareExtents(path, readFileSync(`${cwd}/${path}`, 'utf8')))
    console.log(
      `${name}: ${results.reduce((sum, { comments }) => sum + comments, 0)} comments in ${paths.length} files`,
    )
    expect(results.flatMap(({ wrong }) => wrong)).toEqual([])
  },
)
