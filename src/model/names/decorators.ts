// The decorators of a declaration, through the constants that give them other names.
import { CannotCheckError } from '../../support/errors'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { traceName, type Origin } from './exports'

/** One name that a decorator goes by. */
interface Naming {
  file: FileModel
  name: string
  origin: Origin
  /** The ways to write its arguments. */
  given: readonly string[]
  /** The constant that calls it, if that gives it more than names. */
  unreadIn?: DeclarationModel
}

export function hasDecorator(
  declaration: DeclarationModel,
  matches: (origin: Origin) => boolean,
  hasArgument?: (text: string) => boolean,
): boolean {
  const found = namingsOf(declaration.original ?? declaration).filter(
    ({ name, origin }) => matches({ name, declarations: [] }) || matches(origin),
  )
  if (!hasArgument) return found.length > 0
  if (found.some(({ file, given }) => given.some((each) => meaningsOf(each, file).some(hasArgument))))
    return true
  const constant = found.find((each) => each.unreadIn)?.unreadIn
  if (!constant) return false
  throw new CannotCheckError(
    `Cannot tell what ${constant.labelWithPosition} passes to the decorator of ${declaration.labelWithPosition}. Ask for ${constant.name} itself.`,
  )
}

function namingsOf({ file, fact }: DeclarationModel): Naming[] {
  const { decorators = [], decoratorArguments = [] } = fact
  return decorators.flatMap((name, at) =>
    withAliases({ file, name, origin: traceName(file, name), given: decoratorArguments[at]! }, new Set()),
  )
}

/** `file` stays that of the arguments. */
function withAliases(naming: Naming, seen: Set<DeclarationModel>): Naming[] {
  const constant = naming.origin.declarations.find(({ kind }) => kind === 'variable')
  if (!constant || seen.size === seen.add(constant).size) return [naming]
  const { extends: [alias] = [], extendsExpression } = constant.fact
  const trace = (name: string): Pick<Naming, 'name' | 'origin'> => ({
    name,
    origin: traceName(constant.file, name, constant.parent),
  })
  if (alias !== undefined) return [naming, ...withAliases({ ...naming, ...trace(alias) }, seen)]
  if (
    typeof extendsExpression !== 'object' ||
    !extendsExpression ||
    !('call' in extendsExpression) ||
    typeof extendsExpression.call !== 'string'
  )
    return [naming]
  const given = extendsExpression.args.filter((each) => typeof each === 'string')
  const unreadIn = given.length < extendsExpression.args.length ? constant : undefined
  return [
    naming,
    ...withAliases({ file: constant.file, ...trace(extendsExpression.call), given, unreadIn }, seen),
  ]
}

/** A string's content. Anything else as written, and a name also as declared and as the string that it stands for. */
function meaningsOf(argument: string, file: FileModel): string[] {
  if (/^".*"$/s.test(argument)) return [argument.slice(1, -1)]
  if (!/^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u.test(argument))
    return [argument, argument.replaceAll('"', "'"), argument.replaceAll("'", '"')]
  const { name, declarations } = traceName(file, argument)
  const last = argument.split('.').at(-1)
  const isMember = argument.includes('.') && name !== last
  const meant = isMember ? declarations[0]?.members.find((each) => each.name === last) : declarations[0]
  return [argument, isMember ? `${name}.${last}` : name, meant?.fact.value ?? []].flat()
}
