import { expect, test } from 'vitest'
import { sourcesOf } from '../support/samples/real-code.js'
import { expectCompilersUses } from '../support/oracles/compare-uses.js'

test("the uses of rxjs's classes, members and methods are the compiler's", { timeout: 180_000 }, () => {
  const found = expectCompilersUses(sourcesOf('rxjs').root, {
    'a property that implements a method is called as that method':
      /^extra calls: .*SubscriptionLoggable\.log/,
  })
  expect(found).toEqual({ classes: 380, members: 457, calls: 464, differences: 4 })
})
