// Reads the template and the host bindings out of an Angular `@Component({ … })` or `@Directive({ … })`.
import { blankNonCode } from '../../../support/code/blank-non-code'
import { attempt } from '../../../support/errors'
import { dirname, join } from '../../../support/paths'
import { escapeRegExp } from '../../../support/pattern'
import { LineMap, readText } from '../../../support/text'
import type { DeclarationModel } from '../../declaration'
import { traceName } from '../../names/exports'
import { namesInTemplate, pathsIn, type TemplateNames } from './template-syntax'

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\]|\\[^])*\x60`
/** White space and comments. */
const GAP = String.raw`(?:\s|//.*|/\*[^]*?\*/)*`
const VALUE = new RegExp(String.raw`${GAP}(?:(${STRING})|([\w$.]+))`, 'y')
const HOST_BINDING = new RegExp(String.raw`['"][[(][^'"]*['"]\s*:${GAP}(${STRING})`, 'g')

const unquoted = (literal: string): string =>
  literal.slice(1, -1).replace(/\\([^])/g, (_, each: string) => (each === 'n' ? '\n' : each))

/**
 * A declaration's decorator from `@angular/core` with one of these names. Returns its local name, which may be an
 * alias.
 */
export function angularDecorator({ file, fact }: DeclarationModel, names: RegExp): string | undefined {
  return fact.decorators?.find((written) => {
    const { name, target } = traceName(file, written)
    return names.test(name) && (target?.package ?? target?.guess) === '@angular/core'
  })
}

/** The names that a class's template and host bindings use. Returns nothing if it is no component or directive. */
export function namesInDecorator(component: DeclarationModel): TemplateNames | undefined {
  const decorator = angularDecorator(component, /^(?:Component|Directive)$/)
  if (decorator === undefined) return undefined
  const { file } = component
  const text = file.text()
  const end = new LineMap(text).offsetOf(component)
  const code = blankNonCode(text.slice(0, end))
  const start = Math.max(0, code.lastIndexOf(`@${decorator}`))
  /** Where the value of an option starts. */
  const offsetOf = (key: string): number | undefined => {
    const found = new RegExp(String.raw`[{,]\s*${key}(?:\s*:|(?=\s*[,}]))`).exec(code.slice(start))
    return found
      ? start + found.index + found[0].length - (found[0].endsWith(':') ? 0 : key.length)
      : undefined
  }
  const textOf = (key: string): string | undefined => {
    const offset = offsetOf(key)
    if (offset === undefined) return undefined
    const found = stringAt(text, offset, component)
    return found ?? warnUnreadable(`its ${key} is neither a string nor a constant that holds one`)
  }
  const warnUnreadable = (why: string): undefined =>
    void file.codebase.notify(
      `The members that the template of ${component.labelWithPosition} uses are not known, because ${why}. They may be reported as unused.`,
    )

  const url = textOf('templateUrl')
  const template =
    url === undefined
      ? textOf('template')
      : (attempt(() => readText(join(dirname(file.diskPath), url))) ??
        warnUnreadable(`${url} cannot be read`))
  const names = namesInTemplate(template ?? '')
  const host = text.slice(offsetOf('host') ?? end, end)
  for (const [, binding] of host.matchAll(HOST_BINDING)) names.paths.push(...pathsIn(unquoted(binding!)))
  return names
}

/** The value of the string literal at an offset, or of the string constant that is named there. */
function stringAt(text: string, offset: number, { file }: DeclarationModel): string | undefined {
  VALUE.lastIndex = offset
  const [, literal, name] = VALUE.exec(text) ?? []
  if (name === undefined) return literal && unquoted(literal)
  const [constant] = traceName(file, name).declarations
  const declared =
    constant &&
    new RegExp(String.raw`\b${escapeRegExp(constant.name)}\b[^=\n]*=${GAP}(${STRING})`).exec(
      constant.file.text(),
    )
  return declared ? unquoted(declared[1]!) : undefined
}
