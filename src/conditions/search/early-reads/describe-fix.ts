// Words the suggested fix for an early read. `model/loading/fixes` chooses it.
import type { FileModel } from '../../../model/file'
import type { LoadEffect, ReadEffect } from '../../../model/loading/interpretation/effect'
import type { EarlyReadFix } from '../../../model/loading/fixes/fix'

import { listed } from '../../../support/text'

const MAX_NAMES = 5

function namesOf({ file, link }: LoadEffect): string[] {
  return file.imports[link]!.names.flatMap(({ local, name, typeOnly }) => (typeOnly ? [] : (local ?? name)))
}

/**
 * `prefix` goes before each path with a line number, so that an editor can open it. With `forAll`, the sentence fits
 * all files that read the same variable, and does not name this one.
 */
export function describeFix(fix: EarlyReadFix, read: ReadEffect, prefix: string, forAll: boolean): string {
  const { file, owner } = read
  const name = read.name === 'default' ? 'the default export' : read.name === '*' ? 'the exports' : read.name
  const at = (importer: FileModel, link: number): string =>
    `${prefix}${importer.path}:${importer.imports[link]!.line}`
  const nameWith = (companions: string[]): string =>
    companions.length > 0 ? `${name} (with ${listed(companions, MAX_NAMES)})` : name
  switch (fix.kind) {
    case 'import type':
      return `write \`import type\` at ${at(fix.load.file, fix.load.link)}. With \`type\` inside the braces, the file is still loaded.`
    case 'bypass': {
      const paths = fix.sources.map(({ path }) => path)
      return `at ${at(fix.file, fix.link)}, import ${listed(fix.names, MAX_NAMES)} from ${listed(paths, MAX_NAMES)}, and not through ${fix.barrel.path}.`
    }
    case 'reorder':
      return `move the import at ${at(file, fix.link)} above line ${file.imports[fix.load.link]!.line}.`
    case 'require later':
      return `move the require at ${at(fix.file, fix.link)} into the functions that use it, or set module.exports in ${owner.path} above its own requires.`
    case 'metadata':
      if (forAll)
        return 'keep these classes out of the metadata: declare `type Later<T> = T`, and write each type as `Later<Name>`. Give a decorator that needs the class a function, such as `() => Name`.'
      return `keep ${read.written} out of the metadata: declare \`type Later<T> = T\`, and write the type as \`Later<${read.written}>\`. Give a decorator that needs the class a function, such as \`() => ${read.written}\`.`
    case 'raise':
      return `in ${owner.path}, initialise ${nameWith(fix.companions)} above line ${fix.line}.`
    case 'move':
      return `move ${nameWith(fix.companions)} from ${owner.path} to a new file, and make that the first import of ${forAll ? 'each file that reads it' : file.path}.`
    case 'join':
      if (forAll) return `move the classes that extend ${name} into ${owner.path}, below it.`
      return `move the class at ${prefix}${file.path}:${read.line} into ${owner.path}, below ${name}.`
    case 'cut': {
      const { load } = fix
      const names = namesOf(load)
      const rest =
        names.length > 0 ? `, and move the code that needs ${listed(names, MAX_NAMES)} out of that file` : ''
      return `remove the import at ${at(load.file, load.link)}${rest}.`
    }
    case 'defer': {
      const { start } = fix
      const does = start.kind === 'call' ? 'call' : 'read'
      return `at ${prefix}${start.file.path}:${start.line}, delay the ${does} of ${start.written}: move it into a function that is not called while the files load.`
    }
  }
}
