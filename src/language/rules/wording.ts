// English grammar for rules' sentences. A condition's description is a verb phrase, such as "be abstract", and these
// functions inflect it. Baselines store the results, so the output for a given phrase must never change.

function splitVerb(phrase: string): [verb: string, rest: string] {
  const space = phrase.indexOf(' ')
  return space === -1 ? [phrase, ''] : [phrase.slice(0, space), phrase.slice(space)]
}

/** The phrase as it follows "classes that": "be abstract" gives "are abstract" or "are not abstract". */
export function pluralForm(phrase: string, negated: boolean = false): string {
  const [verb, rest] = splitVerb(phrase)
  if (verb === 'be') return `are${negated ? ' not' : ''}${rest}`
  if (phrase.startsWith('only be ')) return `are${negated ? ' not' : ''} only${rest.slice(3)}`
  return negated ? `do not ${phrase}` : phrase
}

/** The phrase as it follows "class Cart": "extend Entity" gives "extends Entity" or "does not extend Entity". */
export function singularForm(phrase: string, negated: boolean): string {
  const [verb, rest] = splitVerb(phrase)
  if (verb === 'be' || phrase.startsWith('only be ')) return pluralForm(phrase, negated).replace('are', 'is')
  if (verb === 'not') return singularForm(rest.slice(1), !negated)
  if (negated) return `does not ${phrase}`
  if (/^(?:only|never|always)$/.test(verb)) return `${verb} ${singularForm(rest.slice(1), false)}`
  if (verb === 'have') return `has${rest}`
  return verb.replace(/([^aeiou])y$/, '$1ie').replace(/(?:s|sh|ch|x|o)$/, '$&e') + `s${rest}`
}

export function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`
}

export function kindInWords(kind: string): string {
  return kind === 'typeAlias' ? 'type alias' : kind
}

/** Lists the keys whose values are truthy, for the end of a description: " (transitively, ignoring types)". */
export function optionsInWords(options: Record<string, unknown>): string {
  const words = Object.keys(options).filter((phrase) => options[phrase])
  return words.length > 0 ? ` (${words.join(', ')})` : ''
}
