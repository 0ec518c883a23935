import type { MorphNode } from '../../checker/user-nodes'
import type { Packages } from '../arguments/packages'
import type { Declaration, ProjectFile } from './file-and-declaration'
import type { Layer } from './layer'
import type { Project } from './project'
import type { Selection } from './selection'

// oxlint-disable-next-line no-explicit-any -- a selection of any one kind; `Selection` is invariant in it
type OnePlace = string | RegExp | ProjectFile | Layer | Declaration | Project | Selection<any> | MorphNode

/**
 * A part of the project: a file, layer, selection, declaration or path pattern, or an array of those.
 * @example resideIn([domain, 'src/shared'])
 */
export type Place = OnePlace | readonly Place[]

/**
 * What a dependency can lead to: a `Place`, `packages(…)`, or an array of those. A string is always a path pattern.
 * @example dependOn([data, packages('pg')])
 */
export type Target = OnePlace | Packages | readonly Target[]
