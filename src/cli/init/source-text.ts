// Prints values as JavaScript source, for the generated files.

export const WIDTH = 106

const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`

export function literal(value: string | RegExp | readonly string[]): string {
  if (value instanceof RegExp) return String(value)
  return typeof value === 'string' ? quote(value) : `[${value.map(quote).join(', ')}]`
}

/**
 * An array literal between `before` and `after`: on one line if it fits, or else with as many items on each line as
 * fit.
 */
export function wrappedList(before: string, items: readonly string[], after: string = ''): string[] {
  const whole = `${before}[${items.join(', ')}]${after}`
  if (whole.length <= WIDTH) return [whole]
  const margin = /^ */.exec(before)![0]
  const lines: string[] = []
  for (const item of items) {
    const longer = `${lines.at(-1)} ${item},`
    if (lines.length > 0 && longer.length <= WIDTH) lines[lines.length - 1] = longer
    else lines.push(`${margin}  ${item},`)
  }
  return [`${before}[`, ...lines, `${margin}]${after}`]
}
