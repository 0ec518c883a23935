// Finds the exports that leave no code behind after compiling: types, and `const enum`s, whose values are inlined.
import type { Node, Program } from 'oxc-parser'
import type { EmitFacts } from '../../../facts/emit'
import { boundIdentifiers, dottedName, firstNameOf, keyOf } from '../readers/nodes'

/** What a declaration compiles to. Where several declarations merge under one name, the highest number wins. */
const CompilesTo = { type: 0, constEnum: 1, value: 2 } as const

function compiledFormOf(node: Node): number {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'ImportDeclaration':
    case 'TSImportEqualsDeclaration':
      return CompilesTo.type
    case 'TSEnumDeclaration':
      return node.const ? CompilesTo.constEnum : CompilesTo.value
    case 'TSModuleDeclaration':
      return (node.body?.body ?? []).reduce((highest, each) => Math.max(highest, compiledFormOf(each)), 0)
    case 'ExportNamedDeclaration':
      return node.declaration ? compiledFormOf(node.declaration) : CompilesTo.value
    default:
      return CompilesTo.value
  }
}

function declaredNamesOf(node: Node): string[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => boundIdentifiers(id).map(({ name }) => name))
  const { id } = node as { id?: Node | null }
  const name = id && node.type !== 'TSImportEqualsDeclaration' ? dottedName(id) : undefined
  return name ? [firstNameOf(name)] : []
}

export function findTypeExports({ body }: Program): Pick<EmitFacts, 'typeExports' | 'constEnums'> {
  const declared = new Map<string, number>()
  const exported = new Map<string, number>()
  const raise = (forms: Map<string, number>, name: string, form: number): void =>
    void forms.set(name, Math.max(form, forms.get(name) ?? 0))

  for (const statement of body) {
    const isExport =
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration'
    const node = isExport ? statement.declaration : statement
    for (const name of node ? declaredNamesOf(node) : []) {
      raise(declared, name, compiledFormOf(node!))
      if (statement.type === 'ExportNamedDeclaration') raise(exported, name, compiledFormOf(node!))
    }
  }
  // A name that is not declared here is imported. It counts as a value, and the model follows it to its own file.
  const formOfExported = (node: Node): number =>
    node.type === 'Identifier' ? (declared.get(node.name) ?? CompilesTo.value) : compiledFormOf(node)
  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration') raise(exported, 'default', formOfExported(node.declaration))
    if (node.type !== 'ExportNamedDeclaration') continue
    for (const { local, exported: name, exportKind } of node.specifiers) {
      const isType = node.exportKind === 'type' || exportKind === 'type'
      raise(
        exported,
        keyOf(name, false)!,
        isType ? CompilesTo.type : node.source ? CompilesTo.value : formOfExported(local),
      )
    }
  }
  const exportsWith = (form: number): string[] | undefined => {
    const names = [...exported.keys()].filter((name) => exported.get(name) === form)
    return names.length > 0 ? names : undefined
  }
  return { typeExports: exportsWith(CompilesTo.type), constEnums: exportsWith(CompilesTo.constEnum) }
}
