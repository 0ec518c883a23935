// Directives that the compiler reads apart from the code: `/// <reference …>` and `@jsx` pragmas in a file's leading comments.

/** Matches, anywhere in a text, the syntax by which a module can change the types that all other files see. */
export const AFFECTS_GLOBAL_SCOPE: RegExp = /\/\/\/\s*<reference\s|\bexport\s+as\s+namespace\s/

/** Matches every comment, so that it skips a reference that is commented out. Group 2 is a reference's path. */
const COMMENT_OR_REFERENCE = /\/\*[^]*?\*\/|\/\/(?:\/\s*<reference\s+path\s*=\s*(["'])(.+?)\1)?.*/g

/** The text before the first code. */
export const headerOf = (text: string): string => /^(?:#!.*)?(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/.exec(text)![0]

/** The files that `/// <reference path="…" />` names. */
export function referencedPaths(text: string): { specifier: string; offset: number }[] {
  if (!text.includes('<reference')) return []
  return [...headerOf(text).matchAll(COMMENT_OR_REFERENCE)].flatMap(({ 2: path, index }) =>
    path ? { specifier: /^[./]/.test(path) ? path : `./${path}`, offset: index } : [],
  )
}
