// The compiler prints a union in the order in which it first met the members, and that depends on what it was asked
// before. A RegExp such as `/^Cat \| Dog$/` must not depend on that, so it is tried on every possible order.
const TOKEN = /"(?:\\.|[^"\\])*"| \| | => |\??[,;:] | \? | extends |[\w$.]+|./gs
const OPENS = /^[<([{]$/
const CLOSES = /^[>)\]}]$/
const SEPARATES = /^(?: => |\??[,;:] | \? | extends )$/
/** The compiler always prints these members in the same positions. */
const BUILT_IN = /^(?:string|number|bigint|boolean|true|false|symbol|void|object|null|undefined)$/
const MAX_ORDERS = 720

class TooManyOrders extends Error {}

/** The Cartesian product. */
function product(lists: readonly (readonly string[])[]): string[][] {
  if (lists.reduce((count, { length }) => count * length, 1) > MAX_ORDERS) throw new TooManyOrders()
  return lists.reduce<string[][]>(
    (all, list) => all.flatMap((start) => list.map((each) => [...start, each])),
    [[]],
  )
}

function permutations(members: readonly string[]): string[][] {
  if (members.length > 6) throw new TooManyOrders()
  if (members.length < 2) return [[...members]]
  return members.flatMap((first, at) =>
    permutations(members.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  )
}

/**
 * Consumes the reversed tokens up to the closing bracket of the current level. Returns their text once for each
 * combination of the orders that `arrange` gives for the unions in it.
 */
function arranged(tokens: string[], arrange: (members: string[]) => string[][]): string[] {
  const done: string[][] = []
  let union: string[][][] = [[]]
  const endUnion = (): void => {
    const choices = product(union.map((parts) => product(parts).map((each) => each.join(''))))
    const orders = choices.flatMap((members) =>
      arrange(members.filter((each) => !BUILT_IN.test(each))).map((order) =>
        members.map((each) => (BUILT_IN.test(each) ? each : order.shift())).join(' | '),
      ),
    )
    done.push(orders)
    union = [[]]
  }
  let token = tokens.pop()
  for (; token !== undefined && !CLOSES.test(token); token = tokens.pop()) {
    if (token === ' | ') union.push([])
    else if (SEPARATES.test(token)) {
      endUnion()
      done.push([token])
    } else union.at(-1)!.push([token], OPENS.test(token) ? arranged(tokens, arrange) : [''])
  }
  endUnion()
  return product(done).map((parts) => parts.join('') + (token ?? ''))
}

function ordersBy(text: string, arrange: (members: string[]) => string[][]): string[] {
  if (!text.includes(' | ')) return [text]
  const tokens = text.match(TOKEN)!.reverse()
  const orders = arranged(tokens, arrange)
  return tokens.length === 0 ? orders : [text]
}

/** The text with each union sorted. */
export function inOneOrder(text: string): string {
  return ordersBy(text, (members) => [members.sort()])[0]!
}

/** The text in every order of its unions, or only as it is if there would be too many. */
export function inEachOrder(text: string): string[] {
  try {
    return ordersBy(text, permutations)
  } catch (error) {
    if (error instanceof TooManyOrders) return [text]
    throw error
  }
}
