// A generated monorepo: node bench/monorepo.mjs <folder> [files] [workspaces]. The same numbers give the same files.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const FILES_PER_FOLDER = 25

/** The module `at` of a workspace. It imports earlier modules, and from the barrel of an earlier workspace. */
function moduleText(workspace, at, size) {
  const locals = [...new Set([at - 1, at >> 1, at - 30])].filter((each) => each >= 0 && each < at)
  const lower = workspace > 0 && at % 3 === 0 ? Math.max(0, workspace - 1 - (at % 4)) : undefined
  const taken = ((at * 10) % size) - (((at * 10) % size) % 10)
  const imports = [
    ...locals.map((each) => `import { make${each}, type Shape${each} } from '../${pathOf(each)}'`),
    ...(lower === undefined ? [] : [`import { make${taken} as lower } from '@mono/p${lower}'`]),
    ...(at % 50 === 0 ? ["import { join } from 'node:path'"] : []),
  ]
  const calls = [
    ...locals.map((each) => `make${each}(id).id`),
    ...(lower === undefined ? [] : ['lower(id).id']),
    ...(at % 50 === 0 ? ["join('a', id)"] : []),
  ]
  return `${imports.join('\n')}

export interface Shape${at} {
  id: string
${locals.map((each) => `  part${each}?: Shape${each}\n`).join('')}}

export function make${at}(id: string): Shape${at} {
  return { id: [${calls.join(', ')}].join() }
}
${at % 100 === 1 ? `\nexport const unused${at} = ${at}\n` : ''}`
}

const pathOf = (at) => `f${Math.floor(at / FILES_PER_FOLDER)}/m${at}`

/** Workspaces `packages/p0` and up, each importing only lower ones. It has no cycle, and a few unused exports. */
export function writeMonorepo(root, files = 100_000, workspaces = 200) {
  const write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content))
  }
  const compilerOptions = { module: 'preserve', moduleResolution: 'bundler', target: 'esnext', strict: true }
  write('package.json', { private: true, type: 'module', workspaces: ['packages/*'] })
  write('tsconfig.base.json', { compilerOptions })
  const size = Math.floor(files / workspaces) - 1
  for (let workspace = 0; workspace < workspaces; workspace++) {
    const folder = `packages/p${workspace}`
    const lower = [1, 2, 3, 4].filter((by) => by <= workspace).map((by) => [`@mono/p${workspace - by}`, '*'])
    write(`${folder}/package.json`, {
      name: `@mono/p${workspace}`,
      type: 'module',
      exports: './src/index.ts',
      dependencies: Object.fromEntries(lower),
    })
    write(`${folder}/tsconfig.json`, { extends: '../../tsconfig.base.json', include: ['src'] })
    let barrel = ''
    for (let at = 0; at < size; at++) {
      write(`${folder}/src/${pathOf(at)}.ts`, moduleText(workspace, at, size))
      if (at % 10 === 0 || at === size - 1) barrel += `export * from './${pathOf(at)}'\n`
    }
    write(`${folder}/src/index.ts`, barrel)
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, ...numbers] = process.argv.slice(2)
  if (!folder) throw new Error('Usage: node bench/monorepo.mjs <folder> [files] [workspaces]')
  writeMonorepo(folder, ...numbers.map(Number))
}
