// Each assertion in the `tsx` blocks of docs/guides/recipes.md holds for a tidy project, and is broken by a mistake.
// These need other files than fixtures/shop.js has, on which test/docs.test.js runs the `ts` blocks.
import * as arch from 'expect-arch'
import { expect, test } from 'vitest'
import { blocksOf } from './support/docs/examples.js'
import { failure, load, warnings } from './support/project.js'

const tidy = {
  'package.json': { dependencies: { react: '*', 'react-redux': '*', '@big/sdk': '*' } },
  'nx.json': {},
  'libs/button/project.json': { tags: ['type:ui'] },
  'libs/button/index.ts': "import 'react'\nimport '../money'",
  'libs/money/project.json': { tags: ['type:util'] },
  'libs/money/index.ts': '',
  'docs/features/cart.md': '',
  'scripts/seed.js': "import 'fs'\nimport '../src/domain/order'",
  'src/main.ts': "import './features/cart'",
  'src/store/hooks.ts': "import { useDispatch } from 'react-redux'",
  'src/domain/order.ts': '',
  'src/features/cart/index.ts': "export * from './state'",
  'src/features/cart/state.ts': '',
  'src/components/Row.tsx': '',
  'src/components/Row.stories.tsx': '',
  'src/components/__tests__/Row.test.tsx': '',
}

const mistakes = {
  'libs/new/project.json': {},
  'libs/new/index.ts': '',
  'libs/button/icon.ts': "import '../new'",
  'libs/money/view.ts': "import 'react'",
  'scripts/deploy.js': "import '@big/sdk'",
  'src/features/search/box.ts': "import '../cart/state'\nimport { useSelector } from 'react-redux'",
  'src/components/Cell.tsx': "export { a } from './Row'",
  'src/utils/index.ts': 'export class CartManager {}',
  'src/domain/helpers.ts': "import 'node:fs'",
}

const assertions = blocksOf('docs/guides/recipes.md', 'tsx').flatMap(({ code }) => {
  const lines = code.split('\n')
  const constants = lines.filter((line) => line.startsWith('const ')).join('\n')
  return lines.filter((line) => line.startsWith('expect(')).map((line) => [line, constants])
})
const projects = [load(tidy), load({ ...tidy, ...mistakes })]

test.each(assertions)('%s', (line, constants) => {
  const notices = warnings()
  const [onTidy, onMistakes] = projects.map((project) => {
    const scope = { ...arch, expect, project }
    return () => new Function(...Object.keys(scope), `${constants}\n${line}`)(...Object.values(scope))
  })
  onTidy()
  expect(failure(onMistakes)).toMatch(/\n\d+ violations?\n/)
  expect(notices).toEqual([])
})
