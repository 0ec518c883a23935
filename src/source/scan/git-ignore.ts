import type { Ignore } from 'ignore'
import { gitFields } from '../git'
import { lazy } from '../lazy'
import { ancestors, child, composed, join, relative } from '../paths'
import type { Disk } from './disk'

const ignore = lazy<typeof import('ignore')>('ignore')

/** The ignore files in force in a folder, outermost first. */
export type IgnoreRules = readonly { folder: string; rules: Ignore }[]

/** What git ignores. A person's global ignore file is left out, so that every machine sees one project. */
export class GitIgnore {
  /** The rules that come from above the root. */
  readonly inherited: IgnoreRules = []
  readonly #gitFolder: string | undefined
  #tracked: Set<string> | undefined

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
  ) {
    const folders = ancestors(root)
    const top = folders.find((folder) => disk.find(child(folder, '.git')))
    if (!top) return
    const link = /^gitdir: (.*)/.exec(disk.text(child(top, '.git')) ?? '')?.[1]
    this.#gitFolder = join(top, link ?? '.git')

    let rules = this.#with([], top, child(this.#gitFolder, 'info/exclude'))
    for (const folder of folders.slice(1, folders.indexOf(top) + 1).reverse())
      rules = this.enter(rules, folder)
    // Whoever loads an ignored folder by name wants what is in it.
    if (!this.matches(rules, root, true)) this.inherited = rules
  }

  enter(rules: IgnoreRules, folder: string): IgnoreRules {
    return this.#with(rules, folder, child(folder, '.gitignore'))
  }

  matches(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
    for (const { folder, rules: each } of rules.toReversed()) {
      const inside = composed(relative(folder, path))
      if (inside === '') continue
      const { ignored, unignored } = each.test(isFolder ? `${inside}/` : inside)
      if (ignored || unignored) return ignored
    }
    return false
  }

  /** Git does not ignore a file that it tracks, whatever the patterns say. True of its folders too. */
  isTracked(path: string): boolean {
    if (!this.#gitFolder) return false
    if (!this.#tracked) {
      this.disk.bytes(child(this.#gitFolder, 'index'))
      const files = gitFields(this.root, ['ls-files', '-z', '--cached', '--ignored', '--exclude-standard'])
      this.#tracked = new Set(files.flatMap((file) => ancestors(composed(child(this.root, file)))))
    }
    return this.#tracked.has(composed(path))
  }

  #with(rules: IgnoreRules, folder: string, file: string): IgnoreRules {
    const text = this.disk.text(file)
    if (!text) return rules
    const parsed = ignore()({ ignorecase: false, allowRelativePaths: true }).add(composed(text))
    return [...rules, { folder, rules: parsed }]
  }
}
