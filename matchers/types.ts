import type * as arch from '../src/index'

/**
 * The matchers, for declaring them on an `expect` that this package does not know. Each is the condition of
 * the same name: `toDependOn` is `dependOn`.
 * @example declare module 'bun:test' { interface Matchers extends ArchMatchers<void> {} }
 */
export interface ArchMatchers<R = void> {
  /** A rule or a policy has no violations. @example expect(layered([ui, domain])).toHold() */
  toHold(): R
  /** Asserts any condition. @example expect(entities).toMeet(beExported().and(beFinal())) */
  toMeet(condition: arch.Condition<never>): R
  /**
   * A rule or a policy has no violations but those frozen in its baseline, which the runner's `-u` updates.
   * @example expect(ui.shouldNot(dependOn(data))).toMatchViolationBaseline()
   */
  toMatchViolationBaseline(name?: string, options?: arch.BaselineOptions): R
  toMatchViolationBaseline(options: arch.BaselineOptions): R
  /** @example expect(domain).not.toDependOn([data, packages('pg')]) */
  toDependOn(...args: Parameters<typeof arch.dependOn>): R
  /** @example expect(domain).toOnlyDependOn([shared, packages('zod')]) */
  toOnlyDependOn(...args: Parameters<typeof arch.onlyDependOn>): R
  /** @example expect(sharedKernel).toOnlyBeUsedBy([orders, billing]) */
  toOnlyBeUsedBy(...args: Parameters<typeof arch.onlyBeUsedBy>): R
  /** @example expect(project.files('src')).toBeUsed({ entries: 'src/index.ts' }) */
  toBeUsed(...args: Parameters<typeof arch.beUsed>): R
  /** @example expect(project.slices('src/modules/*')).toBeFreeOfCycles() */
  toBeFreeOfCycles(...args: Parameters<typeof arch.beFreeOfCycles>): R
  /** @example expect(project.slices('src/modules/*')).toBeIndependent({ through: 'index.ts' }) */
  toBeIndependent(...args: Parameters<typeof arch.beIndependent>): R
  /** @example expect(project.files()).toHaveResolvableImports() */
  toHaveResolvableImports(...args: Parameters<typeof arch.haveResolvableImports>): R
  /** @example expect(file).toHaveNamedExport('render', haveParameterCount(1)) */
  toHaveNamedExport(...args: Parameters<typeof arch.haveNamedExport>): R
  /** @example expect(project.files('src/pages')).toHaveDefaultExport(beKind('function')) */
  toHaveDefaultExport(...args: Parameters<typeof arch.haveDefaultExport>): R
  /** @example expect(file).toOnlyExport('render', endingWith('Props')) */
  toOnlyExport(...args: Parameters<typeof arch.onlyExport>): R
  /** @example expect(project.classes('src/internal')).not.toBeExported() */
  toBeExported(...args: Parameters<typeof arch.beExported>): R
  /** @example expect(project.interfaces()).toHaveName(startingWith('I')) */
  toHaveName(...args: Parameters<typeof arch.haveName>): R
  /** @example expect(project.classes().that(extend('Entity'))).toResideIn(domain) */
  toResideIn(...args: Parameters<typeof arch.resideIn>): R
  /** @example expect(project.classes().that(beExported())).toBeNamedAfterFile() */
  toBeNamedAfterFile(...args: Parameters<typeof arch.beNamedAfterFile>): R
  /** @example expect(file.export('render')).toBeKind('function') */
  toBeKind(...args: Parameters<typeof arch.beKind>): R
  /** @example expect(project.classes().that(haveName(startingWith('Base')))).toBeAbstract() */
  toBeAbstract(...args: Parameters<typeof arch.beAbstract>): R
  /** @example expect(factories.methods()).toBeStatic() */
  toBeStatic(...args: Parameters<typeof arch.beStatic>): R
  /** @example expect(handlers.methods()).toBeAsync() */
  toBeAsync(...args: Parameters<typeof arch.beAsync>): R
  /** @example expect(repositories).toBeGeneric() */
  toBeGeneric(...args: Parameters<typeof arch.beGeneric>): R
  /** @example expect(render.parameter(0)).not.toBeOptional() */
  toBeOptional(...args: Parameters<typeof arch.beOptional>): R
  /** @example expect(project.classes()).not.toBeNested() */
  toBeNested(...args: Parameters<typeof arch.beNested>): R
  /** @example expect(valueObjects).toBeReadonly() */
  toBeReadonly(...args: Parameters<typeof arch.beReadonly>): R
  /** @example expect(project.classes().that(implement('DomainEvent'))).toBeFinal() */
  toBeFinal(...args: Parameters<typeof arch.beFinal>): R
  /** @example expect(entities.constructors()).toHaveVisibility('private') */
  toHaveVisibility(...args: Parameters<typeof arch.haveVisibility>): R
  /** @example expect(project.classes('src/entities')).toExtend('BaseEntity') */
  toExtend(...args: Parameters<typeof arch.extend>): R
  /** @example expect(handlers).toImplement('CommandHandler') */
  toImplement(...args: Parameters<typeof arch.implement>): R
  /** @example expect(services).toHaveDecorator('Injectable', { inherited: true }) */
  toHaveDecorator(...args: Parameters<typeof arch.haveDecorator>): R
  /** @example expect(file.export('Cart')).toHaveMember('empty', beStatic().and(haveInitializer())) */
  toHaveMember(...args: Parameters<typeof arch.haveMember>): R
  /** @example expect(project.enums().properties()).toHaveInitializer() */
  toHaveInitializer(...args: Parameters<typeof arch.haveInitializer>): R
  /** @example expect(project.classes().constructors()).toHaveParameterCount(atMost(3)) */
  toHaveParameterCount(...args: Parameters<typeof arch.haveParameterCount>): R
  /** @example expect(render).toHaveParameter(0, haveType('object')) */
  toHaveParameter(...args: Parameters<typeof arch.haveParameter>): R
  /** @example expect(file.export('routes')).toHaveType('Route[]') */
  toHaveType(...args: Parameters<typeof arch.haveType>): R
  /** @example expect(repositories.methods()).toHaveReturnType(/^Promise</) */
  toHaveReturnType(...args: Parameters<typeof arch.haveReturnType>): R
  /** @example expect(file.export('routes')).toHaveElementType('object') */
  toHaveElementType(...args: Parameters<typeof arch.haveElementType>): R
  /** @example expect(entities.properties()).not.toHaveNullableType() */
  toHaveNullableType(...args: Parameters<typeof arch.beNullable>): R
  /** @example expect(domain).not.toCall('console.log') */
  toCall(...args: Parameters<typeof arch.call>): R
  /** @example expect(domain).not.toUseGlobal('process.env') */
  toUseGlobal(...args: Parameters<typeof arch.useGlobal>): R
}
