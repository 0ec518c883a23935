// This folder serves `call(…)`. Here, a target that is a declaration, a file or a package is matched with the calls
// that the type checker resolves. `arguments.ts` then tests what each call passes.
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

/** What a finding says is called, and the file that declares it. */
type Called = [name: string, file: string | undefined]

/**
 * The model does not list the methods of `const api = { get() {} }` or of a type alias, so a call of one counts for the
 * declaration around it. That is not so for a function: calling one of its local functions does not call it.
 */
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
  const uncallable = target.declarations.find(({ kind }) => kind === 'parameter' || kind === 'enum')
  if (uncallable && target.declarations.every(({ kind }) => kind === uncallable.kind))
    throw new CannotCheckError(
      `No call can be traced to ${uncallable.labelWithPosition}, so nothing would be checked. Give call() a function, a method, a class or a variable.`,
    )
  const filter = useFilterFor(codebase, target, { inherited: true })
  const inferredMembers = new MemberSet(
    target.declarations.filter((each) => isMember(each) && each.index < 0),
  )
  const calls = new ValueUses('calls', {
    isRelevant: filter.isRelevant,
    expected: () => subjectFiles(context),
  })

  /**
   * Matches the target's declarations. `isRun` is false for what the call only goes through, such as its receiver's
   * type.
   */
  const matchDeclaration = (
    declared: ResolvedLocation,
    use: ValueUse,
    isRun: boolean,
  ): Called | undefined => {
    const { isExact, declarations } = declared
    const [member] = inferredMembers.find(declared)
    if (member) return [member.qualifiedName, declared.target?.file]
    const candidates = isRun ? [...constructorsRunBy(declared), ...declarations] : declarations
    const found = candidates.find(
      (each) => (isExact || (isRun && HOLDS_METHODS.test(each.kind))) && target.hasDeclaration(each),
    )
    if (!found) return undefined
    const isItself = isMember(found) || (isRun && isExact)
    return isItself ? called(found) : [`${found.qualifiedName}.${use.name}`, found.file.path]
  }

  /** Matches the target's files and packages. */
  const matchFileOrPackage = (
    declared: ResolvedLocation,
    use: ValueUse,
    element: ElementModel,
  ): Called | undefined => {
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
    const uses = (element.kind === 'layer' ? files : [element]).flatMap((code) => calls.in(code))
    return uses.flatMap((use) => {
      const found =
        firstOf(
          use.declared,
          (each) => matchDeclaration(each, use, true) ?? matchFileOrPackage(each, use, element),
        ) ?? firstOf(use.through, (each) => matchDeclaration(each, use, false))
      if (!found && use.unknown !== undefined && filter.names.has(use.name)) reportUnknownReceiver(use)
      if (!found) return []
      const { file, line, column, name, given } = use
      // In `send.call(null, 'a')`, the name at the use is `call`, and the arguments are shifted.
      const via = found[0].split('.').at(-1) === name ? undefined : name
      const passes = wanted.describe({ file, line, column, given, via })
      if (passes === undefined) return []
      const key = `${label}calls ${found[0]}`
      const from = found[1] === undefined || found[1] === file.path ? '' : ` from ${found[1]}`
      return { file: file.path, line, column, target: found[1], key, message: key + from + passes }
    })
  }
}
