import type { DeclarationModel } from './declaration'
import type { FileModel } from './file'
import type { LayerModel } from './layer'

/** One thing that a condition checks. A spec sees it wrapped as an `Element`. */
export type ElementModel = FileModel | LayerModel | DeclarationModel

export function filesOf(element: ElementModel): readonly FileModel[] {
  return element.kind === 'layer' ? element.members : [element.kind === 'file' ? element : element.file]
}

export function filesOfAll(elements: readonly ElementModel[]): Set<FileModel> {
  const files = new Set<FileModel>()
  for (const element of elements) for (const file of filesOf(element)) files.add(file)
  return files
}
