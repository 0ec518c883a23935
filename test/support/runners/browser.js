// A headless Chromium, for the interactive page that `graph` writes.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
)
const executablePath = process.env.CHROME_PATH ?? onPath.find((path) => existsSync(path))

/** In CI, a missing browser fails its tests. */
export const hasBrowser = Boolean(executablePath || process.env.CI)

/** An offline page, which closes with the test. */
export async function openPage() {
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] })
  onTestFinished(() => browser.close())
  return browser.newPage({ offline: true })
}
