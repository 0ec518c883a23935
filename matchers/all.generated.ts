// Written by `npm run generate` from the conditions and their doc comments.
import * as arch from '../src/index'
import { matcherFor, type AnyMatcher } from './conditions'
import { general, type GeneralMatchers } from './general'

/**
 * The matchers, for declaring them on an `expect` that this package does not know. Each is the condition of
 * the same name: `toDependOn` is `dependOn`.
 * @example declare module 'bun:test' { interface Matchers extends ArchMatchers<void> {} }
 */
export interface ArchMatchers<R = void> extends GeneralMatchers<R> {
  /**
   * The class or member is marked `abstract`.
   * @example expect(project.classes().that(haveName(startingWith('Base')))).toBeAbstract()
   */
  toBeAbstract(...args: Parameters<typeof arch.beAbstract>): R
  /**
   * The function or method is marked `async`.
   * @example expect(handlers.methods()).toBeAsync()
   */
  toBeAsync(...args: Parameters<typeof arch.beAsync>): R
  /**
   * The declaration is exported by its own file, under any name.
   * @example expect(project.classes('src/internal')).not.toBeExported()
   */
  toBeExported(...args: Parameters<typeof arch.beExported>): R
  /**
   * Nothing in the project extends the class or interface.
   * @example expect(project.classes().that(implement('DomainEvent'))).toBeFinal()
   */
  toBeFinal(...args: Parameters<typeof arch.beFinal>): R
  /**
   * The file or layer is in no import cycle. For slices or several layers, no cycle runs between them.
   * @example expect(project.slices('src/modules/*')).toBeFreeOfCycles()
   */
  toBeFreeOfCycles(...args: Parameters<typeof arch.beFreeOfCycles>): R
  /**
   * The declaration has type parameters.
   * @example expect(repositories).toBeGeneric()
   */
  toBeGeneric(...args: Parameters<typeof arch.beGeneric>): R
  /**
   * No slice, layer or file of the selection imports another, except `through` its public files.
   * @example expect(project.slices('src/modules/*')).toBeIndependent({ through: 'index.ts' })
   */
  toBeIndependent(...args: Parameters<typeof arch.beIndependent>): R
  /**
   * The declaration is of this kind.
   * @example expect(file.export('render')).toBeKind('function')
   */
  toBeKind(...args: Parameters<typeof arch.beKind>): R
  /**
   * The declaration is named like its file, ignoring case and punctuation: `UserService` in `user.service.ts`, or
   * `Cart` in `cart/index.ts`.
   * @example expect(project.classes().that(beExported())).toBeNamedAfterFile()
   */
  toBeNamedAfterFile(...args: Parameters<typeof arch.beNamedAfterFile>): R
  /**
   * The declaration is inside a namespace, a function or a class.
   * @example expect(project.classes()).not.toBeNested()
   */
  toBeNested(...args: Parameters<typeof arch.beNested>): R
  /**
   * The member or parameter has a `?`. A parameter also counts with a default value, `...` or JSDoc's `[name]`.
   * @example expect(render.parameter(0)).not.toBeOptional()
   */
  toBeOptional(...args: Parameters<typeof arch.beOptional>): R
  /**
   * The property is `readonly` or has no setter, or the variable is `const`. For a class or type: all its properties
   * are.
   * @example expect(valueObjects).toBeReadonly()
   */
  toBeReadonly(...args: Parameters<typeof arch.beReadonly>): R
  /**
   * The member is marked `static`. For a class: it has members, and all of them are static.
   * @example expect(factories.methods()).toBeStatic()
   */
  toBeStatic(...args: Parameters<typeof arch.beStatic>): R
  /**
   * The file is imported, or the declaration is used. Being re-exported does not make a declaration used.
   * @example expect(project.files('src')).toBeUsed({ entries: 'src/index.ts' })
   */
  toBeUsed(...args: Parameters<typeof arch.beUsed>): R
  /**
   * The code calls or constructs the target. A text matches the dotted name as written, such as `console.log`. A
   * declaration or a selection matches under whatever name it is imported.
   * @example expect(domain).not.toCall('console.log')
   * @example expect(domain).not.toCall('Date', { argumentCount: 0 })
   * @example expect(ui).not.toCall(project.file('src/data/repo.ts').export('Repo').member('remove'))
   */
  toCall(...args: Parameters<typeof arch.call>): R
  /**
   * The subject imports something in the target. For a declaration, only the imports that it uses count.
   * @example expect(domain).not.toDependOn([data, packages('pg')])
   * @example expect(controllers).not.toDependOn(repositories, { followValues: true })
   */
  toDependOn(...args: Parameters<typeof arch.dependOn>): R
  /**
   * The class or interface extends the base, directly or indirectly. Import aliases, barrels and mixins are followed.
   * @example expect(project.classes('src/entities')).toExtend('BaseEntity')
   */
  toExtend(...args: Parameters<typeof arch.extend>): R
  /**
   * The layers import each other only along the arrows of a Mermaid flowchart or a PlantUML component diagram. The path
   * starts from the project's root. In a Markdown file the first diagram is used, or the first under `#heading`.
   * @example expect(project.slices('src/*')).toFollowDiagram('docs/design.md')
   */
  toFollowDiagram(...args: Parameters<typeof arch.followDiagram>): R
  /**
   * The declaration has this decorator, given as a declaration, a selection, or a name as written or declared.
   * @example expect(services).toHaveDecorator('Injectable', { inherited: true })
   */
  toHaveDecorator(...args: Parameters<typeof arch.haveDecorator>): R
  /**
   * The file has a default export, or assigns `module.exports`. If a condition is given, the export must meet it.
   * @example expect(project.files('src/pages')).toHaveDefaultExport(beKind('function'))
   */
  toHaveDefaultExport(...args: Parameters<typeof arch.haveDefaultExport>): R
  /**
   * The file starts with this directive. Only comments and other directives may come before it.
   * @example expect(project.files('src/actions')).toHaveDirective('use server')
   */
  toHaveDirective(...args: Parameters<typeof arch.haveDirective>): R
  /**
   * The declaration is an array whose elements have this type. Uses the type checker.
   * @example expect(file.export('routes')).toHaveElementType('object')
   */
  toHaveElementType(...args: Parameters<typeof arch.haveElementType>): R
  /**
   * A matching file exists, of any type. The pattern starts from the subject's folder, or from the project's root if it
   * begins with `/`. `{name}` stands for the subject's name, which for a file lacks its last extension.
   * @example expect(project.files('src/rules')).toHaveFile('/docs/{name}.md')
   * @example expect(project.slices('src/features/*')).toHaveFile('index.{ts,tsx}')
   */
  toHaveFile(...args: Parameters<typeof arch.haveFile>): R
  /**
   * The subject has an import that is written with this specifier, whatever it resolves to. For a layer, only imports
   * that leave the layer count.
   * @example expect(project.files('src')).not.toHaveImport('react-redux', { names: ['useDispatch'] })
   * @example expect(project.slices('libs/*')).not.toHaveImport(startingWith('.'))
   */
  toHaveImport(...args: Parameters<typeof arch.haveImport>): R
  /**
   * The declaration has an initial value.
   * @example expect(project.enums().properties()).toHaveInitializer()
   */
  toHaveInitializer(...args: Parameters<typeof arch.haveInitializer>): R
  /**
   * The declaration has this member, own or inherited. For a variable, property or parameter, its type does. If a
   * condition is given, the member must meet it.
   * @example expect(file.export('Cart')).toHaveMember('empty', beStatic().and(haveInitializer()))
   */
  toHaveMember(...args: Parameters<typeof arch.haveMember>): R
  /**
   * A metric of size or coupling is within a limit. A baseline stores a value over `atMost`, and fails if it grows.
   * @example expect(project.files('src')).toHaveMetric('lines', atMost(400))
   */
  toHaveMetric(...args: Parameters<typeof arch.haveMetric>): R
  /**
   * The name matches. A file's name may match with or without its extension.
   * @example expect(project.interfaces()).toHaveName(startingWith('I'))
   */
  toHaveName(...args: Parameters<typeof arch.haveName>): R
  /**
   * The file exports this name: directly, renamed, through `export *`, as a type, or in CommonJS. If a condition is
   * given, the exported declaration must meet it.
   * @example expect(file).toHaveNamedExport('render', haveParameterCount(1))
   */
  toHaveNamedExport(...args: Parameters<typeof arch.haveNamedExport>): R
  /**
   * The type, or a function's return type, accepts `null` or `undefined`, as `unknown` and `any` do. Uses the type
   * checker. The matcher is called `toHaveNullableType`, because Vitest has its own `toBeNullable`.
   * @example expect(entities.properties()).not.toHaveNullableType()
   */
  toHaveNullableType(...args: Parameters<typeof arch.beNullable>): R
  /**
   * The function has a parameter at this index, from 0. If a condition is given, the parameter must meet it.
   * @example expect(render).toHaveParameter(0, haveType('object'))
   */
  toHaveParameter(...args: Parameters<typeof arch.haveParameter>): R
  /**
   * Every overload takes this many parameters, including optional ones. For a class, its constructor does.
   * @example expect(project.classes().constructors()).toHaveParameterCount(atMost(3))
   */
  toHaveParameterCount(...args: Parameters<typeof arch.haveParameterCount>): R
  /**
   * Every import resolves to a file or a package. A computed `import(x)` does not.
   * @example expect(project.files()).toHaveResolvableImports()
   */
  toHaveResolvableImports(...args: Parameters<typeof arch.haveResolvableImports>): R
  /**
   * Every signature of the function returns this type. Uses the type checker.
   * @example expect(repositories.methods()).toHaveReturnType(/^Promise</)
   */
  toHaveReturnType(...args: Parameters<typeof arch.haveReturnType>): R
  /**
   * The workspace has a matching tag, in its project.json, in `nx.tags` of its package.json, or in its turbo.json.
   * @example expect(project.workspaces('libs/util/*')).toHaveTag('type:util')
   */
  toHaveTag(...args: Parameters<typeof arch.haveTag>): R
  /**
   * The declaration has this type, whether written, inferred or in JSDoc. Uses the type checker.
   * @example expect(file.export('routes')).toHaveType('Route[]')
   */
  toHaveType(...args: Parameters<typeof arch.haveType>): R
  /**
   * The member has this visibility. A `#name` is private, and a member without a modifier is public.
   * @example expect(entities.constructors()).toHaveVisibility('private')
   */
  toHaveVisibility(...args: Parameters<typeof arch.haveVisibility>): R
  /**
   * The class, or one of its base classes, `implements` this interface or one that extends it.
   * @example expect(handlers).toImplement('CommandHandler')
   */
  toImplement(...args: Parameters<typeof arch.implement>): R
  /**
   * The file can be imported first without any module reading a variable before it is initialised, as happens in import
   * cycles ("Cannot access 'X' before initialization").
   * @example expect(project.files()).toLoadSafely()
   */
  toLoadSafely(...args: Parameters<typeof arch.loadSafely>): R
  /**
   * Only code in the given place imports or uses the subject. For a member, uses on any value count.
   * @example expect(sharedKernel).toOnlyBeUsedBy([orders, billing])
   */
  toOnlyBeUsedBy(...args: Parameters<typeof arch.onlyBeUsedBy>): R
  /**
   * Code outside the layer imports only its entry files. The pattern starts from the layer's folder or the project's
   * root.
   * @example expect(project.slices('src/features/*')).toOnlyBeUsedThrough('index.ts')
   */
  toOnlyBeUsedThrough(...args: Parameters<typeof arch.onlyBeUsedThrough>): R
  /**
   * The subject imports nothing outside the target. Packages are checked only if the target includes `packages()`.
   * @example expect(domain).toOnlyDependOn([shared, packages('zod')])
   */
  toOnlyDependOn(...args: Parameters<typeof arch.onlyDependOn>): R
  /**
   * The file exports nothing but these names. The default export is called `default`.
   * @example expect(file).toOnlyExport('render', endingWith('Props'))
   */
  toOnlyExport(...args: Parameters<typeof arch.onlyExport>): R
  /**
   * The subject lies in this place, such as a layer or a folder.
   * @example expect(project.classes().that(extend('Entity'))).toResideIn(domain)
   */
  toResideIn(...args: Parameters<typeof arch.resideIn>): R
  /**
   * The nearest package.json lists every imported package, so that none works only because it is hoisted. An import
   * that the compiler erases needs only a dev dependency, or its `@types` package.
   * @example expect(project.files('src')).toUseDeclaredPackages()
   */
  toUseDeclaredPackages(...args: Parameters<typeof arch.useDeclaredPackages>): R
  /**
   * The code uses this global, or a member of it. A local variable of the same name does not count.
   * @example expect(domain).not.toUseGlobal('process.env')
   */
  toUseGlobal(...args: Parameters<typeof arch.useGlobal>): R
}

/**
 * Every matcher, for `expect.extend`.
 * @example expect.extend(matchers)
 */
export const matchers: Record<keyof ArchMatchers, AnyMatcher> = {
  ...general,
  toBeAbstract: matcherFor('toBeAbstract', arch.beAbstract),
  toBeAsync: matcherFor('toBeAsync', arch.beAsync),
  toBeExported: matcherFor('toBeExported', arch.beExported),
  toBeFinal: matcherFor('toBeFinal', arch.beFinal),
  toBeFreeOfCycles: matcherFor('toBeFreeOfCycles', arch.beFreeOfCycles),
  toBeGeneric: matcherFor('toBeGeneric', arch.beGeneric),
  toBeIndependent: matcherFor('toBeIndependent', arch.beIndependent),
  toBeKind: matcherFor('toBeKind', arch.beKind),
  toBeNamedAfterFile: matcherFor('toBeNamedAfterFile', arch.beNamedAfterFile),
  toBeNested: matcherFor('toBeNested', arch.beNested),
  toBeOptional: matcherFor('toBeOptional', arch.beOptional),
  toBeReadonly: matcherFor('toBeReadonly', arch.beReadonly),
  toBeStatic: matcherFor('toBeStatic', arch.beStatic),
  toBeUsed: matcherFor('toBeUsed', arch.beUsed),
  toCall: matcherFor('toCall', arch.call),
  toDependOn: matcherFor('toDependOn', arch.dependOn),
  toExtend: matcherFor('toExtend', arch.extend),
  toFollowDiagram: matcherFor('toFollowDiagram', arch.followDiagram),
  toHaveDecorator: matcherFor('toHaveDecorator', arch.haveDecorator),
  toHaveDefaultExport: matcherFor('toHaveDefaultExport', arch.haveDefaultExport),
  toHaveDirective: matcherFor('toHaveDirective', arch.haveDirective),
  toHaveElementType: matcherFor('toHaveElementType', arch.haveElementType),
  toHaveFile: matcherFor('toHaveFile', arch.haveFile),
  toHaveImport: matcherFor('toHaveImport', arch.haveImport),
  toHaveInitializer: matcherFor('toHaveInitializer', arch.haveInitializer),
  toHaveMember: matcherFor('toHaveMember', arch.haveMember),
  toHaveMetric: matcherFor('toHaveMetric', arch.haveMetric),
  toHaveName: matcherFor('toHaveName', arch.haveName),
  toHaveNamedExport: matcherFor('toHaveNamedExport', arch.haveNamedExport),
  toHaveNullableType: matcherFor('toHaveNullableType', arch.beNullable),
  toHaveParameter: matcherFor('toHaveParameter', arch.haveParameter),
  toHaveParameterCount: matcherFor('toHaveParameterCount', arch.haveParameterCount),
  toHaveResolvableImports: matcherFor('toHaveResolvableImports', arch.haveResolvableImports),
  toHaveReturnType: matcherFor('toHaveReturnType', arch.haveReturnType),
  toHaveTag: matcherFor('toHaveTag', arch.haveTag),
  toHaveType: matcherFor('toHaveType', arch.haveType),
  toHaveVisibility: matcherFor('toHaveVisibility', arch.haveVisibility),
  toImplement: matcherFor('toImplement', arch.implement),
  toLoadSafely: matcherFor('toLoadSafely', arch.loadSafely),
  toOnlyBeUsedBy: matcherFor('toOnlyBeUsedBy', arch.onlyBeUsedBy),
  toOnlyBeUsedThrough: matcherFor('toOnlyBeUsedThrough', arch.onlyBeUsedThrough),
  toOnlyDependOn: matcherFor('toOnlyDependOn', arch.onlyDependOn),
  toOnlyExport: matcherFor('toOnlyExport', arch.onlyExport),
  toResideIn: matcherFor('toResideIn', arch.resideIn),
  toUseDeclaredPackages: matcherFor('toUseDeclaredPackages', arch.useDeclaredPackages),
  toUseGlobal: matcherFor('toUseGlobal', arch.useGlobal),
}
