import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** The public surface of a built package: each entry point's exports, including types, and each command's flags. */
export function surfaceOf(folder) {
  const { exports, bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const names = Object.entries(exports).flatMap(([entry, { import: target }]) => {
    const lists = target
      ? readFileSync(join(folder, target.types), 'utf8').matchAll(/^export \{(.*?)\}/gms)
      : []
    return [
      entry,
      ...[...lists]
        .flatMap(([, list]) => list.match(/[\w$]+(?=\s*(?:,|$))/g) ?? [])
        .map((name) => `${entry} ${name}`),
    ]
  })
  const help = (...args) =>
    execFileSync(process.execPath, [join(folder, bin['expect-arch']), ...args, '--help'], {
      encoding: 'utf8',
    })
  const flags = help()
    .match(/(?<=^ {2})[a-z]+(?= {2})/gm)
    .flatMap((command) => [
      command,
      ...(help(command).match(/(?<=^ {2}(?:-\w, )?)--?[\w-]+/gm) ?? []).map((flag) => `${command} ${flag}`),
    ])
  return [...new Set([...names, ...flags])].sort()
}
