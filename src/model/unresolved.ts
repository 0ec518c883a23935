import { notify } from '../source/notices'
import { plural } from '../source/text'
import type { ProjectFile } from './file'

const SHOWN = 10

/** An import that resolves to nothing may hide a violation. A check that meets one says so, once. */
export class UnresolvedWarnings {
  readonly #met = new Set<ProjectFile>()
  #pending: string[] = []

  meet(file: ProjectFile): void {
    if (!file.codebase.hasUnresolved || this.#met.has(file)) return
    this.#met.add(file)
    for (const { line, column, specifier, computed } of file.unresolvedImports) {
      this.#pending.push(`  ${file.path}:${line}:${column}  ${specifier}${computed ? ' (computed)' : ''}`)
    }
  }

  flush(): void {
    const lines = this.#pending
    if (lines.length === 0) return
    this.#pending = []
    notify(
      [
        `expect-arch: ${plural(lines.length, 'import')} could not be resolved, and may hide a violation:`,
        ...lines.slice(0, SHOWN),
        ...(lines.length > SHOWN
          ? [`  and ${lines.length - SHOWN} more; haveResolvableImports() finds them all`]
          : []),
        "If a bundler's alias is behind it, pass the alias option: loadProject('.', { alias: { '@': './src' } })",
      ].join('\n'),
    )
  }
}
