import { test } from 'vitest'
import { consumer, SHOP } from '../support/runners/consumer.js'

test("Vitest's watch mode reruns a spec with haveFile when a file that is no source comes or goes", async () => {
  const app = consumer('plugin', { ...SHOP, 'src/ui/owners.txt': '' }).spec(
    "test('owners', () => { expect(project.folders('src/ui')).toHaveFile('owners.txt') })",
  )
  const watch = app.watch(['--watch'])
  await watch.until(/1 passed.*for file changes/s)
  app.remove('src/ui/owners.txt')
  await watch.until(/there is no src\/ui\/owners.txt.*for file changes/s)
  app.write({ 'src/ui/owners.txt': '' })
  await watch.until(/1 passed/)
})
