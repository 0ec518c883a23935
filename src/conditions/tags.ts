import { rejectExtra } from '../language/arguments/checks'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { predicate } from '../language/define/define'
import type { Layer } from '../language/subjects/layer'
import type { LayerModel } from '../model/layer'
import { CannotCheckError } from '../support/errors'
import { listed } from '../support/text'

/**
 * The workspace has a matching tag, in its project.json, in `nx.tags` of its package.json, or in its turbo.json.
 * @example expect(project.workspaces('libs/util/*')).toHaveTag('type:util')
 */
export function haveTag(tag: Text): Condition<Layer> {
  rejectExtra('haveTag', arguments)
  const { description, matches } = toTextMatcher(tag, 'haveTag')
  const tagsOf = ({ name, definition }: LayerModel): readonly string[] => {
    if (definition.tags) return definition.tags
    throw new CannotCheckError(`Only workspaces have tags, and ${name} is not one. Use project.workspaces().`)
  }
  return predicate(
    typeof tag === 'string' ? `have the tag ${tag}` : `have a tag ${description}`,
    ['layer'],
    (layer: LayerModel) => tagsOf(layer).some((each) => matches(each)),
    (layer) => (tagsOf(layer).length > 0 ? `its tags are ${listed([...tagsOf(layer)])}` : 'it has no tags'),
  )
}
