// Matches a declaration's decorators, also through constants: after `const Public = SetMetadata('public')`, `@Public`
// counts as `@SetMetadata('public')`.
import { addIfNew } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { traceName, type Origin } from './exports'

/** One name that a decorator goes by. */
interface DecoratorName {
  file: FileModel
  name: string
  origin: Origin
  /** The ways to write its arguments. */
  argumentTexts: readonly string[]
  /** The constant that calls it, if that passes arguments which cannot be read. */
  opaqueConstant?: DeclarationModel
}

export function hasDecorator(
  declaration: DeclarationModel,
  matches: (origin: Origin) => boolean,
  hasArgument?: (text: string) => boolean,
): boolean {
  const found = decoratorNamesOf(declaration.original ?? declaration).filter(
    ({ name, origin }) => matches({ name, declarations: [] }) || matches(origin),
  )
  if (!hasArgument) return found.length > 0
  const texts = found.flatMap(({ file, argumentTexts }) => argumentTexts.map((text) => ({ file, text })))
  if (texts.some(({ file, text }) => spellingsOf(text, file).some(hasArgument))) return true
  const constant = found.find((each) => each.opaqueConstant)?.opaqueConstant
  if (!constant) return false
  throw new CannotCheckError(
    `Cannot tell what ${constant.labelWithPosition} passes to the decorator of ${declaration.labelWithPosition}. Name the decorator ${constant.name} itself in the rule.`,
  )
}

function decoratorNamesOf({ file, fact }: DeclarationModel): DecoratorName[] {
  const { decorators = [], decoratorArguments = [] } = fact
  return decorators.flatMap((name, at) =>
    withAliases({ file, name, origin: traceName(file, name), argumentTexts: decoratorArguments[at]! }),
  )
}

/** A decorator, and all that it is an alias of. `file` stays the one in which the arguments are written. */
function withAliases(decorator: DecoratorName, seen: Set<object> = new Set()): DecoratorName[] {
  const constant = decorator.origin.declarations.find(({ kind }) => kind === 'variable')
  if (!constant || !addIfNew(seen, constant)) return [decorator]
  const { extends: [alias] = [], extendsExpression: value } = constant.fact
  const trace = (name: string): Pick<DecoratorName, 'name' | 'origin'> => ({
    name,
    origin: traceName(constant.file, name, constant.parent),
  })
  if (alias !== undefined) return [decorator, ...withAliases({ ...decorator, ...trace(alias) }, seen)]
  if (typeof value !== 'object' || !value || !('call' in value) || typeof value.call !== 'string')
    return [decorator]
  const argumentTexts = value.args.filter((each) => typeof each === 'string')
  const opaqueConstant = argumentTexts.length < value.args.length ? constant : undefined
  const callee: DecoratorName = { file: constant.file, ...trace(value.call), argumentTexts, opaqueConstant }
  return [decorator, ...withAliases(callee, seen)]
}

/** The texts that an argument matches: a string's content, or the code. A name also matches its declared name and value. */
function spellingsOf(argument: string, file: FileModel): string[] {
  if (/^".*"$/s.test(argument)) return [argument.slice(1, -1)]
  if (!/^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u.test(argument))
    return [argument, argument.replaceAll('"', "'"), argument.replaceAll("'", '"')]
  const { name, declarations } = traceName(file, argument)
  const last = argument.split('.').at(-1)
  const isMember = argument.includes('.') && name !== last
  const meant = isMember ? declarations[0]?.members.find((each) => each.name === last) : declarations[0]
  return [argument, isMember ? `${name}.${last}` : name, meant?.fact.value ?? []].flat()
}
