// A type as text, in one form for all the ways to write it.
const TOKEN = /"(?:\\.|[^"\\])*"|=>|[\w$.]+|./gs
const OPENS = /^[<([{]$/
const CLOSES = /^[>)\]}]$/
const SEPARATES = /^(?:[,:?]|=>)$/

/** The compiler prints a union in the order in which it met the members, and that depends on what it was asked before. */
export function canonicalType(text: string): string {
  const tidy = text
    .replaceAll("'", '"')
    .replace(/\s+|[;,](?=\s*\})/g, '')
    .replaceAll(';', ',')
  return tidy.includes('|') ? withSortedUnions(tidy.match(TOKEN)!.reverse()) : tidy
}

/** Takes tokens from the end of the list, up to the bracket that closes their level. */
function withSortedUnions(tokens: string[]): string {
  let done = ''
  let union = ['']
  const finish = (): string => done + union.filter(Boolean).sort().join('|')
  for (let token = tokens.pop(); token !== undefined; token = tokens.pop()) {
    if (CLOSES.test(token)) return finish() + token
    if (SEPARATES.test(token)) [done, union] = [finish() + token, ['']]
    else if (token === '|') union.push('')
    else union[union.length - 1] += OPENS.test(token) ? token + withSortedUnions(tokens) : token
  }
  return finish()
}
