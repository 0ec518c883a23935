import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const CHECKOUT = fileURLToPath(new URL('..', import.meta.url))

/** Installs the built package and Vitest in a folder, without the registry. A link to the package would be compiled by Vite. */
export function linkPackage(root) {
  const home = join(root, 'node_modules/expect-arch')
  for (const path of ['package.json', 'dist'])
    cpSync(join(CHECKOUT, path), join(home, path), { recursive: true })
  symlinkSync(join(CHECKOUT, 'node_modules'), join(home, 'node_modules'), 'junction')
  symlinkSync(join(CHECKOUT, 'node_modules/vitest'), join(root, 'node_modules/vitest'), 'junction')
}
