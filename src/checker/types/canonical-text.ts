// One normal form for the text of a type, so that `{ a: 'x' | 1; }` equals `{a: 1 | "x"}`.
const TOKEN = /"(?:\\.|[^"\\])*"|=>|[\w$.]+|./gs
const OPENS = /^[<([{]$/
const CLOSES = /^[>)\]}]$/
const SEPARATES = /^(?:[,:?]|=>)$/

/** Unions are sorted, because the order in which the compiler prints one depends on what it was asked before. */
export function canonicalType(text: string): string {
  const tidy = text
    .replaceAll("'", '"')
    .replace(/\s+|[;,](?=\s*\})/g, '')
    .replaceAll(';', ',')
  return tidy.includes('|') ? withSortedUnions(tidy.match(TOKEN)!.reverse()) : tidy
}

/** Consumes the reversed tokens up to the closing bracket of the current level. */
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
