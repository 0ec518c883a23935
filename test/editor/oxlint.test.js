import { expect, test } from 'vitest'
import { DROP, NO_QUERIES, shop } from '../support/runners/eslint.js'
import { blocksOf, filesOf } from '../support/docs/examples.js'

test("oxlint's JavaScript plugins run the same rules, also on the scripts of a component", () => {
  const app = shop(
    `(console.error('evaluated'), ${NO_QUERIES}), project.files('src/gone').should(arch.beFreeOfCycles())`,
    {
      'test/__baselines__/arch.test.js/no-queries.baseline':
        'expect-arch baseline 1\nname: no queries\nrule: any\n\nsrc/ui/cart.js -> src/data/db.js: imports query\n',
      'src/ui/pay.ts': `// Pays.\n${DROP}`,
      'src/ui/Pay.vue': `<template><p /></template>\n<script>\nexport default {}\n</script>\n<script setup>\n${DROP}</script>\n`,
      'src/ui/Pay.svelte': `<script>\n  let a\n</script>\n<p a={import('../data/db.js')}></p>\n`,
      'expect-arch.plugin.js': filesOf('docs/guides/editor.md')['expect-arch.plugin.js'],
      '.oxlintrc.json': blocksOf('docs/guides/editor.md', 'json')[0].code,
    },
  )
  const oxlint = (...args) =>
    app.node(['node_modules/oxlint/bin/oxlint', '-A', 'correctness', '-f', 'json', ...args, 'src'])

  const { status, stdout, output } = oxlint()
  const found = JSON.parse(stdout).diagnostics.map(({ filename, message, labels: [{ span }] }) =>
    message.includes('cannot be checked') ? 'cannot be checked' : `${filename}:${span.line}:${span.column}`,
  )
  expect(found.sort()).toEqual([
    'cannot be checked',
    'src/ui/Pay.svelte:2:1',
    'src/ui/Pay.vue:6:10',
    'src/ui/pay.ts:2:10',
  ])
  expect(status).toBe(1)
  expect(output.match(/evaluated/g)).toHaveLength(1)

  oxlint('--fix-suggestions')
  expect(app.read('src/ui/pay.ts')).toBe(`// Pays.\n// expect-arch-allow no queries: TODO say why\n${DROP}`)
})
