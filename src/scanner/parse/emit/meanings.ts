// Which of a file's exports leave nothing behind after compiling.
import type { Node, Program } from 'oxc-parser'
import type { EmitFacts } from '../../../facts/emit'
import { boundIdentifiers, dottedName, keyOf } from '../readers/nodes'

/** Of several declarations with one name, the highest counts. */
const Meaning = { type: 0, constEnum: 1, value: 2 } as const

function meaningOf(node: Node): number {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'ImportDeclaration':
    case 'TSImportEqualsDeclaration':
      return Meaning.type
    case 'TSEnumDeclaration':
      return node.const ? Meaning.constEnum : Meaning.value
    case 'TSModuleDeclaration':
      return (node.body?.body ?? []).reduce((most, each) => Math.max(most, meaningOf(each)), 0)
    case 'ExportNamedDeclaration':
      return node.declaration ? meaningOf(node.declaration) : Meaning.value
    default:
      return Meaning.value
  }
}

function namesOf(node: Node): string[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => boundIdentifiers(id).map(({ name }) => name))
  const { id } = node as { id?: Node | null }
  const name = id && node.type !== 'TSImportEqualsDeclaration' ? dottedName(id) : undefined
  return name ? name.split('.', 1) : []
}

export function exportedMeanings({ body }: Program): Pick<EmitFacts, 'typeExports' | 'constEnums'> {
  const declared = new Map<string, number>()
  const exported = new Map<string, number>()
  const raise = (meanings: Map<string, number>, name: string, meaning: number): void =>
    void meanings.set(name, Math.max(meaning, meanings.get(name) ?? 0))

  for (const statement of body) {
    const isExport =
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration'
    const node = isExport ? statement.declaration : statement
    for (const name of node ? namesOf(node) : []) {
      raise(declared, name, meaningOf(node!))
      if (statement.type === 'ExportNamedDeclaration') raise(exported, name, meaningOf(node!))
    }
  }
  // What is not declared here is imported, and followed from there.
  const named = (node: Node): number =>
    node.type === 'Identifier' ? (declared.get(node.name) ?? Meaning.value) : meaningOf(node)
  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration') raise(exported, 'default', named(node.declaration))
    if (node.type !== 'ExportNamedDeclaration') continue
    for (const { local, exported: name, exportKind } of node.specifiers) {
      const isType = node.exportKind === 'type' || exportKind === 'type'
      raise(exported, keyOf(name, false)!, isType ? Meaning.type : node.source ? Meaning.value : named(local))
    }
  }
  const those = (meaning: number): string[] | undefined => {
    const names = [...exported.keys()].filter((name) => exported.get(name) === meaning)
    return names.length > 0 ? names : undefined
  }
  return { typeExports: those(Meaning.type), constEnums: those(Meaning.constEnum) }
}
