// This folder finds the members that Angular uses, where no TypeScript code does: those that a template or a host
// binding names, and lifecycle hooks. `decorator.ts` finds a component's template, `template-syntax.ts` lists the names
// in it, and this module matches those names with members.
import { groupBy } from '../../../support/collections'
import type { DeclarationModel } from '../../declaration'
import type { FileModel } from '../../file'
import { supertypesOf } from '../../names/supertypes'
import { referencesOfDeclaration } from '../../names/references'
import { filesReaching } from '../file-filters'
import type { ValueUse } from '../value-uses'
import { angularDecorator, namesInDecorator } from './decorator'

const HOOK = /^ng(?:OnInit|OnChanges|OnDestroy|DoCheck|After(?:Content|View)(?:Init|Checked)|DoBootstrap)$/

/**
 * Whether Angular itself calls or reads the member: a lifecycle hook, a host listener or binding, or a pipe's
 * `transform`.
 */
export function isCalledByAngular(member: DeclarationModel): boolean {
  const { name, parent, file } = member
  if (angularDecorator(member, /^Host(?:Listener|Binding)$/)) return true
  if (name === 'transform') return angularDecorator(parent!, /^Pipe$/) !== undefined
  return HOOK.test(name) && (importsAngular(file) || parent!.fact.decorators !== undefined)
}

function importsAngular(file: FileModel): boolean {
  return file.record.links.some((_, link) => {
    const { package: name, guess } = file.targetOf(link)
    return (name ?? guess) === '@angular/core'
  })
}

/** The members with this name that these types declare or inherit. */
function membersOf(types: readonly DeclarationModel[], name: string): DeclarationModel[] {
  return types
    .flatMap((type) => [
      type,
      ...(type.fact.extends || type.fact.extendsExpression ? supertypesOf(type).extended : []).flatMap(
        (base) => base.declarations,
      ),
    ])
    .flatMap((type) => type.children.filter((each) => each.name === name))
}

/** The types that a member's declaration names, as in `cart: Cart` and `cart = inject(Cart)`. */
const typesOf = (member: DeclarationModel): DeclarationModel[] =>
  referencesOfDeclaration(member).flatMap((reference) =>
    reference.origins().flatMap(({ declarations }) => declarations),
  )

/** For an input or an output, the names by which a template binds it: `value` and `v` for `@Input('v') value`. */
function bindingNames(member: DeclarationModel): string[] {
  const { name, fact, file } = member
  if (member.kind !== 'property' || !importsAngular(file)) return []
  if (angularDecorator(member, /^(?:In|Out)put$/))
    return [
      name,
      ...(fact
        .decoratorArguments!.flat()
        .join()
        .match(/[\w$-]+/g) ?? []),
    ]
  const isSignal = referencesOfDeclaration(member).some((each) =>
    /^(?:input|output|model)/.test(each.name ?? ''),
  )
  return isSignal ? [name] : []
}

/**
 * The uses of the members in the templates of the components in `files`. The checker does not see templates, so
 * `cart.save()` is followed only if the declaration of `cart` names its type. Otherwise it counts as a guess, marked
 * `unknown`, at every member called `save` whose file the component imports, directly or not.
 */
export function usesInTemplates(
  members: readonly DeclarationModel[],
  files: readonly FileModel[],
): [member: DeclarationModel, use: ValueUse][] {
  const components = files.filter((file) => !file.fault && importsAngular(file))
  if (components.length === 0) return []
  const { codebase } = components[0]!
  codebase.readInFull(components)
  const wanted = new Set(members)
  const byName = groupBy(members, ({ name }) => name)
  const byBinding = groupBy(
    members.flatMap((member) => bindingNames(member).map((name) => ({ name, member }))),
    ({ name }) => name,
  )
  const reaches = (file: FileModel, declaring: FileModel): boolean =>
    codebase.memoize(`reaching ${declaring.path}`, () => filesReaching(codebase, [declaring]))(file)

  return components.flatMap((file) =>
    file.declarations.flatMap((component) => {
      const names = component?.kind === 'class' ? namesInDecorator(component) : undefined
      if (!component || !names) return []
      const uses = new Map<DeclarationModel, string | undefined>()
      const guess = (member: DeclarationModel, written: string): unknown =>
        uses.has(member) || uses.set(member, written)
      for (const path of names.paths.filter((each) => each.some((name) => byName.has(name)))) {
        let types = [component]
        path.forEach((name, at) => {
          const found = membersOf(types, name)
          for (const member of found) if (wanted.has(member)) uses.set(member, undefined)
          for (const member of at > 0 && found.length === 0 ? (byName.get(name) ?? []) : [])
            if (reaches(file, member.file)) guess(member, path.slice(0, at + 1).join('.'))
          types = at + 1 < path.length ? found.flatMap(typesOf) : []
        })
      }
      for (const name of names.bindings)
        for (const { member } of byBinding.get(name) ?? []) guess(member, name)
      const common = {
        file,
        line: component.line,
        column: component.column,
        referrer: component,
        declared: [],
        through: [],
      }
      return [...uses].map(([member, unknown]): [DeclarationModel, ValueUse] => [
        member,
        { ...common, name: member.name, unknown },
      ])
    }),
  )
}
