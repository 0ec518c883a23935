// CHECKOUTS names a folder with mikro-orm (at a6b973058) and nestjs-boilerplate (at 9620f159), both installed.
import { realpathSync } from 'node:fs'
import { expect, test } from 'vitest'
import { expectCompilersUses } from '../support/oracles/compare-uses.js'

const { CHECKOUTS } = process.env
const rootOf = (folder) => realpathSync(`${CHECKOUTS}/${folder}`)

test.skipIf(!CHECKOUTS)("the uses in nestjs-boilerplate are the compiler's", () => {
  const found = expectCompilersUses(rootOf('nestjs-boilerplate'))
  expect(found).toEqual({ classes: 267, members: 281, calls: 76, differences: 0 })
})

test.skipIf(!CHECKOUTS)("the uses in mikro-orm's core are the compiler's", () => {
  const found = expectCompilersUses(rootOf('mikro-orm/packages/core'), {
    'an interface that merges with a class is a part of it': /^extra classes: \S+#EntityMetadata ->/,
    'a computed key uses each member that its type allows':
      /^extra members: .*#(?:Cursor\.(?:start|end)Cursor|Type\.convertTo\w+Value)$/,
    'a call on a union is one violation, which names one of its methods': /^\w+ calls: .*\.ensureComparable$/,
  })
  expect(found).toEqual({ classes: 569, members: 1079, calls: 989, differences: 9 })
})
