import { expect, test } from 'vitest'
import { blocksOf } from '../support/docs/examples.js'
import { consumer } from '../support/runners/consumer.js'

test("the page's spec holds, and an auto-import and a dead file break it", () => {
  const { path, code } = blocksOf('docs/guides/setup.md').at(-1)
  const app = consumer('vitest', {
    [path]: code,
    'package.json': { dependencies: { nuxt: '*' } },
    '.gitignore': 'node_modules\n.nuxt',
    '.nuxt/imports.d.ts': '',
    '.nuxt/components.d.ts': ['base/Card', 'shop/Price']
      .map(
        (each, at) =>
          `export const ${['BaseCard', 'ShopPrice'][at]}: typeof import('../app/components/${each}.vue')['default']`,
      )
      .join('\n'),
    'app/app.vue': '<template><BaseCard /><ShopPrice /></template>',
    'app/components/base/Card.vue': '<template><b /></template>',
    'app/components/shop/Price.vue': '<template><b /></template>',
  })
  expect(app.run().output).toMatch(/Tests +2 passed/)
  app.write({ 'app/components/base/Card.vue': '<template><ShopPrice /></template>', 'app/utils/old.ts': '' })
  const { output } = app.run()
  expect(output).toContain(blocksOf('docs/guides/setup.md', 'text')[0].code)
  expect(output).toContain('app/utils/old.ts:1:1  is not used')
})
