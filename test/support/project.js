// Temporary projects on disk, and shorthands for what the library reports about them. Nearly every test starts here.
// The other helpers are sorted by purpose:
//   docs/     reads the examples and tables of the manual
//   oracles/  gets independent answers (from the compiler, Node, a runner or a schema) and compares ours with them
//   peers/    installs and runs other architecture tools, for the migration guide
//   runners/  starts real Vitest, Jest, ESLint, browser and Wine processes on the packed package
//   samples/  holds ready-made and generated projects
import { execFileSync } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { loadProject } from 'expect-arch'
import { afterAll, vi } from 'vitest'

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))

const made = []
// No time limit: a busy disk is slow to remove the largest.
afterAll(() => made.forEach((root) => rmSync(root, { recursive: true, force: true })), 0)

/** A temporary folder outside the checkout. A file is text, bytes or a JSON value. */
export function folder(files = {}, links = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'arch-')))
  made.push(root)
  const prepared = (path) => {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    return join(root, path)
  }
  const self = {
    root,
    path: (path) => join(root, path),
    read: (path) => readFileSync(join(root, path), 'utf8'),
    write(more) {
      for (const [path, value] of Object.entries(more)) {
        writeFileSync(
          prepared(path),
          typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value),
        )
      }
      return self
    },
    link: (path, target) => symlinkSync(target, prepared(path)),
    move: (from, to) => renameSync(join(root, from), prepared(to)),
    remove: (path) => rmSync(join(root, path), { recursive: true }),
    load: (options, location = '.') => loadProject(join(root, location), options),
    git: (...args) =>
      execFileSync(
        'git',
        [
          '-c',
          'user.name=test',
          '-c',
          'user.email=test@example.invalid',
          '-c',
          'commit.gpgsign=false',
          ...args,
        ],
        { cwd: root, encoding: 'utf8', stdio: 'pipe' },
      ),
    commit() {
      self.git('init', '-q', '-b', 'main')
      self.git('add', '-A')
      self.git('commit', '-qm', 'change', '--allow-empty')
      return self
    },
  }
  for (const [path, target] of Object.entries(links)) self.link(path, target)
  return self.write(files)
}

export const load = (files, options) => folder(files).load({ cache: false, ...options })

/** Every dependency, as "from -> to", in the notation of fixtures/imports. */
export function edgesOf(project) {
  return [...project.files()]
    .flatMap((file) =>
      file.dependencies.map(({ file: target, package: name, specifier, typeOnly }) => {
        const to = target ?? (name ? `pkg:${name}` : `unresolved:${specifier}`)
        return `${file.path} -> ${to}${typeOnly ? ' [type]' : ''}`
      }),
    )
    .sort()
}

export const violationsOf = (rule) =>
  rule.evaluate().violations.map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}`)

export const pathsOf = (selection) => [...selection].map((file) => file.path)
export const namesOf = (selection) => [...selection].map((each) => each.qualifiedName ?? each.name)

/** The message of what an action throws, without the line that names the temporary folder. */
export function failure(action) {
  try {
    action()
  } catch (error) {
    return error.message.replace(/\n\n {2}Paths start from .*/, '')
  }
  throw new Error('It did not throw.')
}

/** Collects the notices that are printed during the current test. */
export function warnings() {
  const printed = []
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => printed.push(text.trimEnd()))
  return printed
}
