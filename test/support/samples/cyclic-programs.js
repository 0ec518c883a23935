// Small programs with import cycles, from a seed. Every value that one reads goes through the global `see`.
// The global `afterwards` calls its function when all has loaded, and `track` waits for its promise.
import fc from 'fast-check'

/** A seeded random number generator. */
function dice(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1500 })
  let at = 0
  const roll = (bound) => numbers[at++ % numbers.length] % bound
  return { roll, pick: (items) => items[roll(items.length)] }
}

const PLAIN = ['const', 'let', 'var', 'function', 'function', 'arrow', 'class', 'class', 'object', 'runner']
const TYPED = [...PLAIN, 'enum', 'const enum', 'namespace']

/** The ways to use each kind of thing: `reads` leave its code alone, and `runs` run it. */
const USES = {
  const: { reads: ['see(#)', 'see({ [see(#)]: 1 })', 'see(`${see(#)}`)'] },
  function: { reads: ['see(#)'], runs: ['#()', '#(1)', '#.call(null)', '#`a`'] },
  runner: { reads: ['see(#)'] },
  class: { reads: ['see(#)'], runs: ['new #()', '#.make()', 'new #().method()', 'new #().got'] },
  object: { reads: ['see(#.value)'], runs: ['#.method()'] },
  enum: { reads: ['see(#.One)'] },
  namespace: { reads: ['see(#.value)'], runs: ['#.inner()'] },
}
const usesOf = (kind) =>
  USES[{ let: 'const', var: 'const', arrow: 'function', 'const enum': 'enum' }[kind] ?? kind]

/** Places in which code runs at once, and places in which it does not. */
const NOW = [
  '#',
  '#',
  '#',
  '(() => #)()',
  '(function () { return # })()',
  '(() => { const local = () => #; return local() })()',
  '(class { static field = # })',
  '(class { static { # } })',
  '(class { [(#, "key")]() {} })',
  'new (class { field = # })()',
  '((given = #) => given)()',
  '(({ given = # }) => given)({})',
  '((on) => { if (!on) return; # })(true)',
  '((kind) => { switch (kind) { case "a": case "b": return # } })("a")',
  '[1].map(() => #)',
  '((options) => options.run())({ run() { # } })',
  '({ get now() { return # } }).now',
  '[...(function* () { # })()]',
  '((on) => { for (const each of [1]) if (on) # })(true)',
  '((on) => { for (const each of [1, 2]) { if (on) #; on = true } })(false)',
  '((on) => { for (const each of [1]) { if (!on) continue; # } })(true)',
  '((a) => ((b) => ((c) => ((d) => ((e) => e())(() => d()))(() => c()))(() => b()))(() => a()))(() => #)',
  '((wrap) => wrap(wrap(wrap(wrap(wrap(() => #)))))())((back) => () => back())',
]
const LATER = [
  '(() => #)',
  'keep(() => #)',
  '(class { field = # })',
  '({ get lazy() { return # } })',
  '((given = #) => given)(1)',
  '(({ given = # }) => given)({ given: 1 })',
  '((on) => on && #)(false)',
  '((given) => given ?? #)(0)',
  '({ map: keep }).map(() => #)',
  '(function* () { # })()',
  '((on) => { for (const each of [1]) if (on) # })(false)',
  '((on) => { for (const each of [1]) { if (!on) break; # } })(false)',
  '((wrap) => wrap(wrap(wrap(wrap(wrap(() => #))))))((back) => () => back())',
  '(async () => { await new Promise(keep); # })()',
]

/** Ways for a program to go on to another file by itself, and two in which it does not. */
const STARTS = [
  'track(#)',
  'track((async () => { await 0; await # })())',
  'async function start() { await 0; return # }; track(start())',
  'track(Promise.resolve().then(() => #))',
  'const start = async (on) => { await 0; if (on) await # }; track(start(true))',
  'const start = async (on) => { await 0; if (on) await # }; track(start(false))',
  'keep(() => #)',
]

/**
 * `ring0` and up load each other, `index` passes most of them on, `leaf` lies below them and `main` above.
 * Some have `part`, a barrel behind `index`. `boot` goes on to one of them with `import()`.
 * With `required`, it is JavaScript with `require`. Otherwise it is TypeScript, with decorators.
 * With `awaits`, one file may have an `await` at its top. Two would race.
 */
export function cyclicProgram(seed, { required, awaits }) {
  const { roll, pick } = dice(seed)
  const shuffled = (items) =>
    items
      .map((item) => [roll(99), item])
      .sort((a, b) => a[0] - b[0])
      .map((each) => each[1])
  const ring = Array.from({ length: 2 + roll(3) }, (_, at) => `ring${at}`)
  const things = shuffled([...ring, ...ring, 'leaf', 'leaf']).map((file, rank) => ({
    file,
    rank,
    name: `thing${rank}`,
    kind: pick(required ? PLAIN : TYPED),
  }))
  const defaults = required
    ? []
    : things.filter(({ kind }) => /^(?:const|function|class)$/.test(kind) && roll(4) === 0)
  for (const thing of defaults) thing.isDefault = thing === defaults.find(({ file }) => file === thing.file)
  const waiting = awaits && pick([...ring, 'leaf', 'none', 'none', 'none'])
  const inPart = required || roll(2) === 0 ? [] : ring.filter(() => roll(2) === 0)
  const from = (file) => `'./${file}.js'`

  function moduleText(file) {
    const imports = []
    const importing = (line, name) => (imports.includes(line) || imports.push(line), name)
    const styles = new Map()
    const used = new Set()

    function nameOf(thing, asType) {
      if (thing.file === file) return thing.name
      const name = imported(thing, asType)
      if (!asType && !name.startsWith('(')) used.add(usesOf(thing.kind).reads[0].replace('#', name))
      return name
    }

    function imported(thing, asType) {
      const { name, isDefault } = thing
      const barrel = inPart.includes(thing.file) && roll(2) === 0 ? 'part' : 'index'
      if (!styles.has(thing)) styles.set(thing, [roll(3) === 0 ? barrel : thing.file, roll(4)])
      const [source, style] = styles.get(thing)
      const key = isDefault && source === thing.file ? 'default' : name
      if (required && style === 0) return `(require(${from(source)}).${name})`
      if (required && style === 1)
        return importing(`const { ${name} } = require(${from(source)}); see(${name})`, name)
      if (required) return importing(`const ${source} = require(${from(source)})`, `${source}.${name}`)
      if (style === 0 && !asType && thing.kind !== 'const enum')
        return importing(`import * as ${source} from ${from(source)}`, `${source}.${key}`)
      return importing(`import ${key === name ? `{ ${name} }` : name} from ${from(source)}`, name)
    }

    // The leaf has no cycle, so it is in order. Code runs only what has a lower rank, so it comes to an end.
    const visible = (rank) =>
      things.filter((each) => file !== 'leaf' || (each.file === file && each.rank < rank))
    const lower = (rank, kind) => visible(rank).filter((each) => each.rank < rank && each.kind === kind)

    function use(rank, isTop) {
      const thing = pick(visible(rank).filter((each) => !isTop || each.file !== file || each.rank < rank))
      if (!thing) return '0'
      const { reads, runs = [] } = usesOf(thing.kind)
      const name = nameOf(thing)
      const code = pick(thing.rank < rank ? [...reads, ...runs] : reads).replace('#', name)
      const runner = roll(4) === 0 && pick(lower(rank, 'runner'))
      if (runner) return `${nameOf(runner)}(() => ${code})`
      if (roll(8) === 0) return `((${name.match(/\w+/)[0]}) => see(${name.match(/\w+/)[0]}))(1)`
      return pick(roll(3) > 0 ? NOW : LATER).replace('#', code)
    }

    function declaration({ kind, name, rank }) {
      const inner = () => (roll(2) === 0 ? use(rank) : '0')
      const top = () => (roll(3) === 0 ? use(rank, true) : '0')
      if (kind === 'function') return `function ${name}(given = ${inner()}) { ${inner()}; return 1 }`
      if (kind === 'runner') return `function ${name}(callback) { return callback() }`
      if (kind === 'arrow') return `const ${name} = () => (${inner()}, 1)`
      if (kind === 'object') return `const ${name} = { value: (${top()}, 1), method() { ${inner()} } }`
      if (kind.endsWith('enum')) return `${kind} ${name} { One = 1 }`
      if (kind === 'namespace')
        return `namespace ${name} { export const value = (${top()}, 1); export function inner() { ${inner()} } }`
      if (kind !== 'class') return `${kind} ${name} = (${top()}, 1)`
      const base = roll(2) === 0 && pick(lower(rank, 'class'))
      const injected = !required && roll(3) === 0 && pick(lower(rank, 'class'))
      return [
        `class ${name}${base ? ` extends ${nameOf(base)}` : ''} {`,
        `  static field = ${top()};`,
        `  field = ${inner()};`,
        injected ? `  @keep part?: ${nameOf(injected, true)};` : '',
        roll(2) === 0
          ? `  constructor() { ${base ? 'super(); ' : ''}${roll(3) === 0 ? 'this.method()' : inner()} }`
          : '',
        `  static make() { return new this() }`,
        base && roll(2) === 0 ? '' : `  method() { ${base ? 'super.method(); ' : ''}${inner()} }`,
        `  get got() { return ${inner()} }`,
        '}',
      ].join('\n')
    }

    const own = things.filter((each) => each.file === file)
    const atEnd = roll(2) === 0
    const exported = (thing) => {
      const { name, kind, isDefault } = thing
      const code = declaration(thing)
      if (required) return atEnd ? code : `${code};\nexports.${name} = ${name}`
      if (isDefault) return kind === 'const' ? `${code};\nexport default ${name}` : `export default ${code}`
      return roll(4) === 0 ? `${code};\nexport { ${name} }` : `export ${code}`
    }
    const body = own.map(exported)
    if (file !== 'leaf' && roll(2) === 0) body.push(use(things.length))
    if (file === waiting) body.splice(roll(body.length + 1), 0, 'await 0')
    if (required && atEnd) body.push(`module.exports = { ${own.map(({ name }) => name).join(', ')} }`)

    const loaded = file === 'main' ? shuffled([...ring, 'index', 'leaf']).slice(0, 2) : []
    if (ring.includes(file)) loaded.push(ring[(ring.indexOf(file) + 1) % ring.length])
    const loads = loaded.map((each) => (required ? `require(${from(each)})` : `import ${from(each)}`))
    // Where a bare import stands makes a difference only to CommonJS.
    const late = roll(3) === 0 ? loads.splice(0) : []
    body.splice(roll(body.length + 1), 0, ...late)
    if (used.size > 0) body.push(`afterwards(() => [${[...used]}], '${file}')`)
    return [...shuffled([...imports, ...loads]), ...body, ...(required ? [] : ['export {}'])].join(';\n')
  }

  function passOn(file) {
    if (file === 'part') return [`export * from ${from(file)}`]
    const own = things.filter((each) => each.file === file)
    if (required) return own.map(({ name }) => `exports.${name} = see(require(${from(file)}).${name})`)
    const listed = roll(2) === 0 ? own : own.filter(({ isDefault }) => isDefault)
    const names = listed.map(({ name, isDefault }) => (isDefault ? `default as ${name}` : name))
    return [
      ...(listed.length < own.length ? [`export * from ${from(file)}`] : []),
      ...(listed.length > 0 ? [`export { ${names.join(', ')} } from ${from(file)}`] : []),
    ]
  }

  const barrels = { index: [...ring, 'leaf'].filter((file) => !inPart.includes(file)) }
  if (inPart.length > 0) Object.assign(barrels, { index: [...barrels.index, 'part'], part: inPart })
  const extension = required ? 'js' : 'ts'
  return Object.fromEntries([
    ...[...ring, 'leaf', 'main'].map((file) => [`${file}.${extension}`, moduleText(file)]),
    ...Object.entries(barrels).map(([name, files]) => [
      `${name}.${extension}`,
      shuffled(files).flatMap(passOn).join(';\n'),
    ]),
    [
      `boot.${extension}`,
      `${pick(STARTS).replace('#', `import(${from(pick([...ring, 'index']))})`)}${required ? '' : ';\nexport {}'}`,
    ],
  ])
}
