// The type names that `emitDecoratorMetadata` turns into values.
import type { Node } from 'oxc-parser'
import { RuntimeUse } from '../../../facts/emit'
import { dottedName, keyOf, type NodeOf } from '../readers/nodes'

export type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>
type Method = NodeOf<'MethodDefinition'>
type Typed = { decorators?: Node[]; typeAnnotation?: { typeAnnotation: Node } | null }

export const isDecorated = (node: Node): boolean =>
  ((node as Typed).decorators?.length ?? 0) > 0 ||
  (node.type === 'TSParameterProperty' && isDecorated(node.parameter)) ||
  (node.type === 'AssignmentPattern' && isDecorated(node.left))

function typeOf(node: Node | undefined): Node | undefined {
  if (node?.type === 'TSParameterProperty') return typeOf(node.parameter)
  if (node?.type === 'AssignmentPattern') return typeOf(node.left)
  const type = (node as Typed | undefined)?.typeAnnotation?.typeAnnotation
  if (node?.type !== 'RestElement') return type
  if (type?.type === 'TSArrayType') return type.elementType
  return type?.type === 'TSTypeReference' ? type.typeArguments?.params[0] : undefined
}

/** The one name that a type comes down to. With `loose`, `null` and `undefined` drop out of a union. */
export function nameOf(type: Node | undefined, loose: boolean): string | undefined {
  if (type?.type === 'TSTypeReference') return dottedName(type.typeName)
  if (type?.type === 'TSParenthesizedType') return nameOf(type.typeAnnotation, loose)
  const parts =
    type?.type === 'TSUnionType' || type?.type === 'TSIntersectionType'
      ? type.types
      : type?.type === 'TSConditionalType'
        ? [type.trueType, type.falseType]
        : []
  const dropped = loose ? /^TS(?:Never|Null|Undefined)Keyword$/ : /^TSNeverKeyword$/
  const names = parts.filter((part) => !dropped.test(part.type)).map((part) => nameOf(part, loose))
  return names.every((name) => name === names[0]) ? names[0] : undefined
}

const accessorType = ({ kind, value }: Method): Node | undefined =>
  kind === 'get' ? value.returnType?.typeAnnotation : typeOf(value.params.at(-1))

export function typesOf(member: Node, owner: ClassNode): (Node | undefined)[] {
  if (member.type !== 'MethodDefinition') return isDecorated(member) ? [typeOf(member)] : []
  const { kind, value, key, computed } = member
  const isMarked = isDecorated(kind === 'constructor' ? owner : member) || value.params.some(isDecorated)
  if (!isMarked || !value.body) return []
  if (kind !== 'get' && kind !== 'set') return [...value.params.map(typeOf), value.returnType?.typeAnnotation]
  return owner.body.body
    .filter((each): each is Method => each.type === 'MethodDefinition' && each.static === member.static)
    .filter((each) => keyOf(each.key, each.computed) === keyOf(key, computed))
    .map(accessorType)
}

/** Each with its `Need`. */
export function metadataNames(owner: ClassNode): [name: string, need: number][] {
  const found: [string, number][] = []
  for (const member of owner.body.body) {
    const own = member.type === 'MethodDefinition' ? member.value.typeParameters : undefined
    for (const type of typesOf(member, owner)) {
      const name = nameOf(type, true)
      const isParameter = [owner.typeParameters, own].some((list) =>
        list?.params.some((each) => each.name.name === name),
      )
      if (name && !isParameter)
        found.push([name, nameOf(type, false) ? RuntimeUse.metadata : RuntimeUse.looseMetadata])
    }
  }
  return found
}
