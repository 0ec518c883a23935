// What the rules that need the type checker cost, in whole processes: cold, and with a cache that was restored from a
// checkout at another path, as in CI.
//   node bench/types.mjs <folder of installed checkouts> [--against <built checkout>] [--only <part of a name>]
import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { measure, runOnce } from './measure.mjs'

const RULES = {
  'unused methods of three components': [
    'ghostfolio',
    `project.classes('**/{admin-users,home-holdings,activities-table}.component.ts').methods().should(arch.beUsed())`,
  ],
  'unused methods of all components': [
    'ghostfolio',
    `project.classes('**/*.component.ts').methods().should(arch.beUsed())`,
  ],
  followValues: [
    'mikro-orm/packages/core',
    `project.classes().shouldNot(arch.dependOn(project.classes().that(arch.haveName('UnitOfWork')), { followValues: true }))`,
  ],
  'return types': [
    'nestjs-boilerplate',
    `project.classes('src/**/*.service.ts').methods().should(arch.haveReturnType(/^Promise</))`,
  ],
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { against: { type: 'string' }, only: { type: 'string', default: '' } },
})
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'types-')))
const cache = join(scratch, 'cache')
const emptyCache = () => rmSync(cache, { recursive: true, force: true })

function jobFor(rule, cwd, build = new URL('..', import.meta.url)) {
  const code = `import * as arch from '${new URL('dist/index.js', build)}'
    const project = arch.loadProject('.', { cache: ${JSON.stringify(cache)} })
    console.log(JSON.stringify(${rule}.evaluate().violations.map(({ file, message }) => [file, message])))`
  return { cwd, args: ['--input-type=module', '-e', code], before: emptyCache, isCold: true }
}

/** Every file of the copy has a new inode and new times, in `node_modules` too, as after a clone and an install. */
function restoredJob(rule, checkout) {
  const [copy, saved] = [join(scratch, 'elsewhere'), join(scratch, 'saved')]
  execFileSync('cp', ['-RP', checkout, copy])
  runOnce(jobFor(rule, checkout))
  cpSync(cache, saved, { recursive: true })
  return { ...jobFor(rule, copy), before: () => (emptyCache(), cpSync(saved, cache, { recursive: true })) }
}

for (const [name, [folder, rule]] of Object.entries(RULES)) {
  if (!name.includes(values.only)) continue
  const checkout = resolve(positionals[0], folder)
  const jobs = { cold: { ...jobFor(rule, checkout), isWeighed: true } }
  if (values.against) jobs[values.against] = jobFor(rule, checkout, pathToFileURL(`${values.against}/`))
  if (name === 'return types') jobs.restored = restoredJob(rule, checkout)
  const { cold, ...rest } = await measure(jobs, 3)
  console.log(
    `${name}: ${cold.failed ?? `${cold.seconds.toFixed(1)} s cold, ${cold.megabytes.toFixed(0)} MB`}`,
  )
  for (const { name: job, failed, seconds, output } of Object.values(rest)) {
    const note = output === cold.output ? '' : ', with other violations'
    console.log(`  ${job}: ${failed ?? `${(seconds / cold.seconds).toFixed(2)} times that${note}`}`)
  }
}
rmSync(scratch, { recursive: true })
