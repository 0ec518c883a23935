// Installs from the lock file, unless node_modules already comes from it.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  execSync('npm ci --ignore-scripts --include=dev --loglevel=error', { stdio: 'inherit' })
}
