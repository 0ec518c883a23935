// The calls of a target, as the checker resolves them.
import type { ConditionContext } from '../../../language/rules/contracts'
import type { BoundTarget } from '../../../language/subjects/target'
import type { DeclarationModel } from '../../../model/declaration'
import { filesOf, type ElementModel } from '../../../model/element'
import { unresolvedTracker } from '../../../model/imports/unresolved'
import { isMember } from '../../../model/kinds'
import { assertReadable } from '../../../model/readable'
import { constructorsRunBy, MemberSet, type ResolvedLocation } from '../../../model/uses/resolved-location'
import { reportUnknownReceiver, ValueUses, type ValueUse } from '../../../model/uses/value-uses'
import type { Finding } from '../../../report/finding'
import { firstOf } from '../../../support/collections'
import { CannotCheckError } from '../../../support/errors'
import { isOwn } from '../dependency-search'
import { subjectFiles, nameOf, useFilterFor } from '../use-filter'
import type { ArgumentTest } from './arguments'

/** What is called: by its name in a finding, and its file. */
type Called = [name: string, file: string | undefined]

/** The kinds whose methods are no declarations of their own. A function's locals are not the function. */
const HOLDS_METHODS = /^(?:variable|typeAlias)$/

function called(declaration: DeclarationModel): Called {
  return [nameOf(declaration), declaration.file.path]
}

export function callFinder(
  context: ConditionContext,
  target: BoundTarget,
  wanted: ArgumentTest,
): (element: ElementModel) => Finding[] {
  const { codebase } = context
  const wrong = target.declarations.find(({ kind }) => kind === 'parameter' || kind === 'enum')
  if (wrong && target.declarations.every(({ kind }) => kind === wrong.kind))
    throw new CannotCheckError(
      `No call can be traced to ${wrong.labelWithPosition}, so nothing would be checked.`,
    )
  const sought = useFilterFor(codebase, target, { inherited: true })
  const shown = new MemberSet(target.declarations.filter((each) => isMember(each) && each.index < 0))
  const calls = new ValueUses('calls', {
    isRelevant: sought.isRelevant,
    expected: () => subjectFiles(context),
  })

  const listedIn = (declared: ResolvedLocation, use: ValueUse, isRun: boolean): Called | undefined => {
    const { isExact, declarations } = declared
    const [member] = shown.find(declared)
    if (member) return [member.qualifiedName, declared.target?.file]
    const candidates = isRun ? [...constructorsRunBy(declared), ...declarations] : declarations
    const found = candidates.find(
      (each) => (isExact || (isRun && HOLDS_METHODS.test(each.kind))) && target.hasDeclaration(each),
    )
    if (!found) return undefined
    const isItself = isMember(found) || (isRun && isExact)
    return isItself ? called(found) : [`${found.qualifiedName}.${use.name}`, found.file.path]
  }

  const placedIn = (declared: ResolvedLocation, use: ValueUse, element: ElementModel): Called | undefined => {
    const { target: destination, declarations, isExact } = declared
    if (!destination || !target.has(destination)) return undefined
    const isWhole = element.kind === 'file' || element.kind === 'layer'
    if (isWhole && isOwn(element, destination.file)) return undefined
    return isExact ? called(constructorsRunBy(declared)[0] ?? declarations[0]!) : [use.name, destination.file]
  }

  return (element) => {
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const files = filesOf(element)
    assertReadable(files)
    for (const file of files) unresolvedTracker(codebase).noteFile(file)
    if (element.kind === 'layer') calls.load([...files, ...subjectFiles(context)])
    const uses = (element.kind === 'layer' ? files : [element]).flatMap((holder) => calls.in(holder))
    return uses.flatMap((use) => {
      const found =
        firstOf(use.declared, (each) => listedIn(each, use, true) ?? placedIn(each, use, element)) ??
        firstOf(use.through, (each) => listedIn(each, use, false))
      if (!found && use.unknown !== undefined && sought.names.has(use.name)) reportUnknownReceiver(use)
      if (!found) return []
      const { file, line, column, name, given } = use
      const via = found[0].split('.').at(-1) === name ? undefined : name
      const passes = wanted.describe({ file, line, column, given, via })
      if (passes === undefined) return []
      const key = `${label}calls ${found[0]}`
      const from = found[1] === undefined || found[1] === file.path ? '' : ` from ${found[1]}`
      return { file: file.path, line, column, target: found[1], key, message: key + from + passes }
    })
  }
}
