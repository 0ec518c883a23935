import { compareText, groupBy } from '../source/collections'
import { CannotCheckError } from '../source/errors'

import type { Codebase } from './codebase'
import { explainNoMatch } from './empty'
import type { ProjectFile } from './file'
import { Layer } from './layer'
import { allFiles, type Recipe } from './recipe'

const escape = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')

/** One layer for each folder that the pattern's `*` matches. Files count where it matches no folder. */
export function slicesOf(codebase: Codebase, pattern: string): Recipe<Layer> {
  const { base, rest } = codebase.split(pattern)
  const [, wild = '', tail = ''] =
    /^(.*(?<!\*)\*(?!\*)[^/]*)((?:\/.*)?)$/.exec(rest.replace(/\/\*\*(?:\/.*)?$/, '')) ?? []
  if (!wild || wild.includes('**')) {
    throw new CannotCheckError(
      `slices takes a pattern with a * for the slices' names, such as src/modules/*, and was given ${pattern}.`,
    )
  }
  const prefix = base ? `${base}/` : ''
  const shape = new RegExp(
    `^${escape(prefix)}${wild.split('*').map(escape).join('([^/]+)')}${escape(tail)}(?=/|$)`,
  )
  const narrows = /\/\*\*\/./.test(rest) ? codebase.compile(pattern) : (): boolean => true

  let slices: Layer[] | undefined
  const list = (): Layer[] => {
    if (slices) return slices
    const files = codebase.filesWhere((path) => shape.test(path) && narrows(path))
    const groups = [...groupBy(files, ({ path }) => shape.exec(path)![0])].sort(([a], [b]) =>
      compareText(a, b),
    )
    const folders = groups.filter(([place]) => !codebase.file(place))
    return (slices = (folders.length > 0 ? folders : groups).map(([place, members]) => slice(place, members)))
  }
  const slice = (folder: string, members: ProjectFile[]): Layer => {
    const area = (path: string): boolean =>
      (path === folder || path.startsWith(`${folder}/`)) && narrows(path)
    const files = {
      ...allFiles(codebase),
      fingerprint: `${codebase.root} ${folder}`,
      area,
      list: (): ProjectFile[] => members,
    }
    return new Layer(codebase, shape.exec(folder)!.slice(1).join('/'), { files, folder, siblings: list })
  }
  return {
    label: `slices of ${pattern}`,
    fingerprint: `${codebase.root} slices ${pattern}`,
    kinds: ['layer'],
    list,
    whyEmpty: () => ({ reason: explainNoMatch(codebase, pattern), mistake: true }),
  }
}
