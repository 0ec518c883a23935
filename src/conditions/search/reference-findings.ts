import type { ImportTarget } from '../../facts/snapshot'
import type { DeclarationModel } from '../../model/declaration'
import type { Reference } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import { packageNameOf } from '../../support/paths'

interface ReferenceDetails {
  /** The declaration that makes the reference. */
  user?: DeclarationModel
  /** Where the name is declared, and under which name, if the import points at a barrel. */
  origin?: { target: ImportTarget; name: string }
  /** Appended to the message, but not to the key. */
  remark?: string
}

/** The finding for an import. Its key depends on the file, the target and the name, not on how the import is written. */
export function referenceFinding(
  reference: Reference,
  { user, origin, remark = '' }: ReferenceDetails = {},
): Finding {
  const { file, fact, typeOnly, line, column } = reference
  const target = origin?.target ?? reference.target
  const name = origin && reference.name === '*' ? origin.name : reference.name
  const subject = user ? `${user.label} uses` : fact ? 'imports' : 'uses'
  const from = target.file ?? `package ${target.package ?? target.guess}`
  const through =
    origin && reference.target.file && reference.target.file !== target.file
      ? `, through ${reference.target.file}`
      : ''
  const unwritten = fact?.kind === 'auto-import' ? `, as the auto-import ${fact.names[0]?.local}` : ''
  const verb = !user && fact?.kind === 're-export' ? 're-exports' : subject
  const what = name === undefined ? '' : `${typeOnly ? 'type ' : ''}${name} from `
  const taken = name === undefined ? subject : `${subject} ${name}`
  const key = target.file ? taken : `${taken}${name === undefined ? '' : ' from'} ${from}`
  return {
    file: file.path,
    line,
    column,
    typeOnly,
    target: target.file,
    key,
    formerKeys: formerKeysOf(key, target),
    message: `${verb} ${what}${from}${through}${unwritten}${remark}`,
  }
}

/** Earlier releases keyed an aliased package by its real name, and `jsr:@std/path` as `jsr:@std`. */
export function formerKeysOf(
  key: string,
  { file, guess, package: name = guess, realName }: ImportTarget,
): string[] | undefined {
  if (file !== undefined || name === undefined || realName === undefined) return undefined
  return [realName, packageNameOf(name)].map((former) => key.slice(0, -name.length) + former)
}
