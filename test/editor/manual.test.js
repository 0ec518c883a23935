import { expect, test } from 'vitest'
import { DROP, shop } from '../support/runners/eslint.js'
import { blocksOf, filesOf } from '../support/docs/examples.js'

const PAGE = 'docs/guides/editor.md'

test('the files on the page work, and give its message', () => {
  const app = shop(undefined, filesOf(PAGE))
  app.remove('test/arch.test.js')
  expect(app.run().status).toBe(0)
  expect(app.write({ 'src/ui/pay.js': DROP }).eslint('src')).toMatchObject([
    { file: 'src/ui/pay.js', message: blocksOf(PAGE, 'text')[0].code.trim() },
  ])
})

test("the config has ESLint's own type, in both versions", () => {
  const app = shop(undefined, {
    'eslint.config.ts': `import type { Linter } from 'eslint'
import type { Linter as Older } from 'eslint9'
import { defineConfig } from 'eslint/config'
import { beFreeOfCycles, loadProject, policy } from 'expect-arch'
import { expectArch } from 'expect-arch/eslint'
const rule = () => loadProject().files().should(beFreeOfCycles())
export const configs: [Linter.Config, Older.Config] = [expectArch(rule), expectArch(() => [rule(), policy('all', [rule()])])]
export default defineConfig(expectArch(rule, { types: true }))
// @ts-expect-error It takes the function.
expectArch([rule()])`,
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] },
      files: ['eslint.config.ts'],
    },
  })
  expect(app.node(['node_modules/typescript/bin/tsc']).output).toBe('')
})
