// Checks one of the specs below, and prints what it found. It is CommonJS, as the floor is.
const { writeSync } = require('node:fs')

const { spec, from, to, options, folders, refused, build = 'expect-arch' } = JSON.parse(process.argv[2])
const arch = require(build)
const project = arch.loadProject('.', options)
const violationsOf = (rule) => rule.evaluate().violations
const countsOf = (rules) => rules.map((rule) => violationsOf(rule).length)
const layerRule = () => project.layer('from', from).shouldNot(arch.dependOn(to))
const typeRule = (files) =>
  files
    .functions()
    .allowEmpty()
    .shouldNot(arch.haveReturnType(/^Promise</))

const SPECS = {
  layer: () => countsOf([layerRule()]),

  /** What the peers check too. */
  'layer and cycles': () => ({
    pairs: violationsOf(layerRule()).map(({ file, message }) => `${file} -> ${message.split(' ').at(-1)}`),
    cycles: violationsOf(project.files().should(arch.beFreeOfCycles())).length,
  }),

  types: () => countsOf([typeRule(project.layer('from', [from, ...refused.map((path) => `!${path}`)]))]),

  /** Not timed: the layer's files with a type that cannot be resolved, as where a client has not been generated. */
  refused() {
    const isRefused = (pattern) => {
      try {
        return !violationsOf(typeRule(project.layer('part', pattern)))
      } catch (error) {
        if (error instanceof arch.CannotCheckError) return true
        throw error
      }
    }
    return isRefused(from) ? [...project.files(from)].map(({ path }) => path).filter(isRefused) : []
  },

  unused() {
    const exported = project.declarations().that(arch.beExported())
    return countsOf([exported.should(arch.beUsed({ entries: to }))])
  },

  transitive: () =>
    countsOf([project.layer('from', from).shouldNot(arch.dependOn(to, { transitive: true }))]),

  /** The layer rule, and 49 from every family that needs no types. */
  fifty() {
    const layer = (at) => project.layer(`layer ${at}`, folders[at])
    const mixed = [
      (at) => layer(at).shouldNot(arch.dependOn(to)),
      (at) => layer(at).shouldNot(arch.dependOn(arch.packages('node:*'))),
      (at) => layer(at).should(arch.onlyBeUsedBy('**')),
      (at) => layer(at).files().shouldNot(arch.haveDefaultExport()),
      (at) =>
        layer(at)
          .declarations()
          .allowEmpty()
          .shouldNot(arch.haveName(arch.startingWith('__'))),
      (at) =>
        layer(at)
          .functions()
          .allowEmpty()
          .should(arch.haveParameterCount(arch.atMost(5))),
      (at) => layer(at).shouldNot(arch.call('console.log')),
    ]
    return countsOf([layerRule(), ...Array.from({ length: 49 }, (_, at) => mixed[at % mixed.length](at))])
  },

  /** As the matcher does in a runner. The first run writes the baseline. */
  baseline() {
    const { toMatchViolationBaseline } = require('expect-arch/matchers')
    const rule = project.layer('legacy', 'legacy').shouldNot(arch.dependOn('src'))
    const { pass, message } = toMatchViolationBaseline.call(
      { testPath: `${project.root}/package.json` },
      rule,
    )
    if (!pass) throw new Error(message())
    return pass
  },

  /** Not timed: what the floor lists, and what the peers' answers are held against. */
  survey() {
    const importsInCycles = (cycleOptions) =>
      violationsOf(project.files().should(arch.beFreeOfCycles(cycleOptions))).map(({ file, message }) => [
        file,
        /^imports (?:types from )?(.*), in a cycle/.exec(message)[1],
      ])
    return {
      files: [...project.files()].map(({ path }) => path),
      withTypes: importsInCycles({}),
      withoutTypes: importsInCycles({ ignoreTypes: true }),
    }
  },
}

const answer = Buffer.from(JSON.stringify(SPECS[spec]()))
for (let done = 0; done < answer.length;) done += writeSync(1, answer, done)
