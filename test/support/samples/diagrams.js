// Helpers for the tests of the diagram readers.
import { followDiagram } from 'expect-arch'
import { folder } from '../project.js'

/**
 * Gives a function that reads a diagram's arrows, as `line from>to`. The project's slices import nothing, so under
 * `exact` each arrow is a violation.
 */
export function arrowReader(names = ['ui', 'services', 'data']) {
  const app = folder(Object.fromEntries(names.map((name) => [`src/${name}/index.ts`, ''])))
  const slices = app.load({ cache: false }).slices('src/*')
  return (path, text) => {
    app.write({ [path.replace(/#.*/, '')]: text })
    const { violations } = slices.should(followDiagram(path, { exact: true })).evaluate()
    return violations.map(
      ({ line, message }) => `${line} ${/from (.*) to (.*)/.exec(message).slice(1).join('>')}`,
    )
  }
}

export const withoutLines = (arrows) => arrows.map((arrow) => arrow.replace(/^\d+ /, '')).sort()

/** The same text, as editors on other systems save it. */
export const SAVED_AS = {
  'Windows line ends and a byte-order mark': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'tabs and trailing blanks': (text) => text.replaceAll(' --', '\t--').replaceAll('\n', ' \n'),
}
