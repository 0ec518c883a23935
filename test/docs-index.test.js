// The manual's links lead somewhere, and its index has every public name.
import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { surfaceOf } from '../scripts/releases/surface.mjs'
import { PAGES, textOf } from './support/docs/examples.js'
import { CHECKOUT } from './support/project.js'

const INDEX = 'docs/reference/README.md'

const exists = (path) => existsSync(join(CHECKOUT, path))
const filesIn = (folders, pattern) =>
  folders
    .flatMap((folder) =>
      readdirSync(join(CHECKOUT, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((path) => pattern.test(path))

describe('links', () => {
  const proseOf = (page) => textOf(page).replaceAll(/^ *```.*?^ *```/gms, '')

  /** As GitHub makes them: "## `dependOn(target, options?)`" gives `dependontarget-options`. */
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )

  const linksOf = (page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }))

  test('each leads to a file and a heading, and each page has one leading to it', () => {
    const links = PAGES.flatMap(linksOf)
    const works = ({ target, anchor }) => exists(target) && (!anchor || anchorsOf(target).includes(anchor))
    expect(links.filter((link) => !works(link))).toEqual([])
    expect(PAGES.filter((page) => !links.some(({ target }) => target === page))).toEqual(['README.md'])
  })

  test('each page that a comment, a message or a script names exists', () => {
    // An @example names the pages of an imaginary project.
    const named = filesIn(['src', 'setup', 'matchers', 'scripts', 'bench'], /\.(?:ts|mjs)$/).flatMap((path) =>
      [
        ...textOf(path)
          .replaceAll(/@example.*/g, '')
          .matchAll(/\bdocs\/[\w/-]+\.md/g),
      ].map(([page]) => ({ path, page })),
    )
    expect(named.length).toBeGreaterThan(3)
    expect(named.filter(({ page }) => !exists(page))).toEqual([])
  })
})

describe('the index', () => {
  /** Variables through which the set-up talks to its own workers. */
  const INTERNAL_VARIABLES = /_(?:CLAIMS|VITE_ALIASES)$/

  /** The methods and properties of subjects and rules, and every option, from the built type declarations. */
  function membersAndOptions() {
    const isPublic = (node) =>
      ts.isClassDeclaration(node) ||
      (ts.isInterfaceDeclaration(node) &&
        /^(?:Rule|Condition|Configuration|\w+Options)$/.test(node.name.text))
    const membersOf = (node) =>
      ts.isFunctionDeclaration(node)
        ? node.parameters.flatMap(({ type }) => type?.members ?? [])
        : isPublic(node)
          ? node.members
          : []
    return filesIn(['dist'], /\.d\.ts$/)
      .flatMap((path) => ts.createSourceFile(path, textOf(path), ts.ScriptTarget.Latest).statements)
      .flatMap((node) => [...membersOf(node)])
      .flatMap(({ name }) => (name && ts.isIdentifier(name) && name.text !== 'toString' ? name.text : []))
  }

  // An item of the surface is an entry point (`./jest`) or a command, then perhaps an export or a flag.
  // Only Jest calls the exports of `./jest-dependencies`.
  const surface = surfaceOf(CHECKOUT)
    .filter((item) => !item.startsWith('./jest-dependencies '))
    .map((item) => item.split(' ').at(-1).replace(/^\./, 'expect-arch'))
    .filter((name) => !/^(?:expect-arch\/package\.json|default)$/.test(name))
  const variables = filesIn(['src', 'setup', 'matchers'], /\.ts$/)
    .flatMap((path) => textOf(path).match(/\bEXPECT_ARCH_[A-Z_]+/g) ?? [])
    .filter((name) => !INTERNAL_VARIABLES.test(name))
  const names = [...new Set([...surface, ...membersAndOptions(), ...variables])]
  const listed = [...textOf(INDEX).matchAll(/`([^`]+)`/g)].map(([, name]) => name)

  test('has every export, matcher, method, option, command, flag and environment variable', () => {
    expect(names).toEqual(
      expect.arrayContaining([
        'dependOn',
        'Rule',
        'toHold',
        'slices',
        'inherited',
        '--since',
        'EXPECT_ARCH_RUN',
      ]),
    )
    expect(names.filter((name) => !listed.includes(name))).toEqual([])
  })

  test('has no name that does not exist', () => {
    const isKnown = (name) => names.includes(name) || name === 'expect-arch-allow'
    expect(listed.filter((name) => !isKnown(name))).toEqual([])
  })

  test('has no function, option or flag that the other pages leave out', () => {
    const pages = PAGES.filter((page) => page !== INDEX && /reference|guides/.test(page))
    const words = new Set(pages.flatMap((page) => textOf(page).match(/[\w-]+/g)))
    const isTypeOrMatcher = (name) => /^(?:to)?[A-Z][a-z]|\//.test(name)
    expect(names.filter((name) => !isTypeOrMatcher(name) && !words.has(name))).toEqual([])
  })
})
