// With `emitDecoratorMetadata`, the compiler emits the types of decorated members as values. So `@Inject() db: Db`
// keeps the import of `Db` alive. This file finds those type names.
import type { Node } from 'oxc-parser'
import { RuntimeUse } from '../../../facts/emit'
import { dottedName, keyOf, type ClassNode, type NodeOf } from '../readers/nodes'

type MethodNode = NodeOf<'MethodDefinition'>
type AnnotatedNode = { decorators?: Node[]; typeAnnotation?: { typeAnnotation: Node } | null }

export const isDecorated = (node: Node): boolean =>
  ((node as AnnotatedNode).decorators?.length ?? 0) > 0 ||
  (node.type === 'TSParameterProperty' && isDecorated(node.parameter)) ||
  (node.type === 'AssignmentPattern' && isDecorated(node.left))

/** The type of a property or a parameter. For `...rest: A[]` it is `A`. */
function annotatedTypeOf(node: Node | undefined): Node | undefined {
  if (node?.type === 'TSParameterProperty') return annotatedTypeOf(node.parameter)
  if (node?.type === 'AssignmentPattern') return annotatedTypeOf(node.left)
  const type = (node as AnnotatedNode | undefined)?.typeAnnotation?.typeAnnotation
  if (node?.type !== 'RestElement') return type
  if (type?.type === 'TSArrayType') return type.elementType
  return type?.type === 'TSTypeReference' ? type.typeArguments?.params[0] : undefined
}

/**
 * The name that the compiler emits for a type, if the type comes down to one: `A` for `A | never`. `loose` means that
 * `strictNullChecks` is off, and then `A | null` gives `A` too.
 */
export function serializedTypeName(type: Node | undefined, loose: boolean): string | undefined {
  if (type?.type === 'TSTypeReference') return dottedName(type.typeName)
  if (type?.type === 'TSParenthesizedType') return serializedTypeName(type.typeAnnotation, loose)
  const parts =
    type?.type === 'TSUnionType' || type?.type === 'TSIntersectionType'
      ? type.types
      : type?.type === 'TSConditionalType'
        ? [type.trueType, type.falseType]
        : []
  const dropped = loose ? /^TS(?:Never|Null|Undefined)Keyword$/ : /^TSNeverKeyword$/
  const names = parts
    .filter((part) => !dropped.test(part.type))
    .map((part) => serializedTypeName(part, loose))
  return names.every((name) => name === names[0]) ? names[0] : undefined
}

const accessorType = ({ kind, value }: MethodNode): Node | undefined =>
  kind === 'get' ? value.returnType?.typeAnnotation : annotatedTypeOf(value.params.at(-1))

/** The types that the compiler emits for a member of a class: none, unless the member is decorated. */
export function metadataTypesOf(member: Node, owner: ClassNode): (Node | undefined)[] {
  if (member.type !== 'MethodDefinition') return isDecorated(member) ? [annotatedTypeOf(member)] : []
  const { kind, value, key, computed } = member
  const hasDecorator = isDecorated(kind === 'constructor' ? owner : member) || value.params.some(isDecorated)
  if (!hasDecorator || !value.body) return []
  if (kind !== 'get' && kind !== 'set')
    return [...value.params.map(annotatedTypeOf), value.returnType?.typeAnnotation]
  return owner.body.body
    .filter((each): each is MethodNode => each.type === 'MethodDefinition' && each.static === member.static)
    .filter((each) => keyOf(each.key, each.computed) === keyOf(key, computed))
    .map(accessorType)
}

/** The names in a class's metadata, each with its `RuntimeUse` flag. */
export function metadataNames(owner: ClassNode): [name: string, flag: number][] {
  const found: [string, number][] = []
  for (const member of owner.body.body) {
    const methodTypeParameters = member.type === 'MethodDefinition' ? member.value.typeParameters : undefined
    for (const type of metadataTypesOf(member, owner)) {
      const name = serializedTypeName(type, true)
      const isTypeParameter = [owner.typeParameters, methodTypeParameters].some((list) =>
        list?.params.some((each) => each.name.name === name),
      )
      if (name && !isTypeParameter)
        found.push([name, serializedTypeName(type, false) ? RuntimeUse.metadata : RuntimeUse.looseMetadata])
    }
  }
  return found
}
