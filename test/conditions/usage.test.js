import { describe, expect, test } from 'vitest'
import { beUsed, haveName, onlyBeUsedBy } from 'expect-arch'
import { failure, load, namesOf, violationsOf, warnings } from '../support/project.js'
import { LIGHT_CONFIG } from '../support/samples/typed-project.js'

describe('members', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'node_modules/frame/index.d.ts': 'export interface OnStart { onStart(): void }',
    'data/store.ts': 'export interface Store { save(): void; load(): void; flush(): void }',
    'data/repo.ts': `import type { OnStart } from 'frame'
      import type { Store } from './store'
      class Base { flush() {} }
      export class Repo extends Base implements Store, OnStart {
        static #count = 0
        constructor(readonly name: string, readonly spare: string) { super() }
        get size() { return Repo.#count }
        set size(value) {}
        save() {}
        load() {}
        onStart() {}
        toString() { return '' }
        remove(id: string): void
        remove(id: number): void
        remove(id: unknown) { this.#log() }
        dead() { this.dead(); this.onlyByDead() }
        private onlyByDead() {}
        #log() {}
      }
      export enum Mode { A, B = A, C, D }`,
    'service.ts':
      "import { Mode, Repo } from './data/repo'\nexport const open = () => new Repo('', '')\nexport let mode: Mode.B | undefined = Mode.C as never",
    'admin/purge.ts':
      "import { open } from '../service'\nexport const purge = () => open().remove(open().name)",
    'ui/list.ts': `import { open } from '../service'
      import type { Store } from '../data/store'
      export const drop = () => open().remove(open().size)
      export const keep = (store: Store) => [store.save(), store.flush()]`,
  })
  const members = project.declarations('data').members()
  const named = (name) => project.classes().members().that(haveName(name))
  const unused = (options) => namesOf(members.except(beUsed(options)))

  test('are used from files that never import their class, and through what they implement', () => {
    expect(unused()).toEqual(['Repo.load', 'Repo.dead', 'Repo.spare', 'Mode.D', 'Store.load'])
  })

  test('with the options of beUsed', () => {
    const more = (options) => unused(options).filter((name) => !unused().includes(name))
    expect(more({ elsewhere: true })).toEqual(['Repo.#count', 'Repo.onlyByDead', 'Repo.#log', 'Mode.A'])
    expect(unused({ entries: 'data/repo.ts' })).toEqual(['Store.load'])
    expect(unused({ entries: 'data/store.ts' })).toEqual(['Repo.dead', 'Repo.spare', 'Mode.D'])
    expect(more({ entries: 'ui/list.ts', reachable: true })).toEqual([
      'Repo.onlyByDead',
      'Repo.name',
      'Mode.A',
      'Mode.B',
      'Mode.C',
    ])
  })

  test('onlyBeUsedBy names each use outside the place', () => {
    expect(violationsOf(named(/^(?:remove|save|#log)$/).should(onlyBeUsedBy('admin')))).toEqual([
      'ui/list.ts:3:40 uses Repo.remove from data/repo.ts',
      'ui/list.ts:4:52 uses Repo.save from data/repo.ts, through Store.save',
    ])
    expect(named('remove')).toOnlyBeUsedBy(project.functions().that(haveName(/purge|drop/)))
    expect(named('remove')).not.toOnlyBeUsedBy(project.functions().that(haveName('purge')))
    expect(violationsOf(project.classes().constructors().should(onlyBeUsedBy('admin')))).toEqual([
      'service.ts:2:31 uses new Repo from data/repo.ts',
    ])
  })
})

test('a member is used wherever its first use lies, and a negated rule still lists every use', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': `export class Repo {
      own() {} imported() {} computed() { this.own() } recursive() { this.recursive() } namesake() {}
    }
    export const repo = new Repo(), KEY = 'computed'`,
    'a.ts': "import { repo } from './repo'\nrepo.imported()\nrepo.own()\n;({ namesake() {} }).namesake()",
    'b.ts': "import { repo, KEY } from './repo'\nrepo[KEY]()",
  })
  const methods = project.classes().methods()
  expect(namesOf(methods.except(beUsed()))).toEqual(['Repo.recursive', 'Repo.namesake'])
  expect(violationsOf(methods.that(haveName('own')).shouldNot(beUsed()))).toEqual([
    'a.ts:3:6 uses Repo.own from repo.ts',
    'repo.ts:2:48 uses Repo.own from repo.ts',
  ])
})

test('an unknown receiver or base is reported where it could change the verdict', () => {
  const files = {
    ...LIGHT_CONFIG,
    'package.json': { dependencies: { absent: '*' } },
    'repo.ts':
      "import { Hooks } from 'absent'\nexport class Repo implements Hooks { find() {} remove() {} onStop() {} }",
    'a.ts':
      "import { Repo } from './repo'\nexport const f = (it: any) => [new Repo().find(), it.find(), it.remove()]",
  }
  const printed = warnings()
  const methods = load(files).classes().methods()
  expect(namesOf(methods.that(beUsed()))).toEqual(['Repo.find'])
  expect(printed.join().match(/\S+:\d+ .*/g)).toEqual([
    'a.ts:2:65  it.remove',
    'repo.ts:2:48  Hooks.remove',
    'repo.ts:2:60  Hooks.onStop',
  ])

  const strict = load(files, { onUnresolved: 'fail' }).classes().methods().that(haveName('remove'))
  expect(failure(() => strict.should(onlyBeUsedBy('repo.ts')).check())).toContain('a.ts:2:65  it.remove')
  expect(strict).toOnlyBeUsedBy('a.ts')
})

test('an enum that is used as a value has all its members used', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'enums.ts': 'export enum Listed { A }\nexport enum Keyed { B }\nexport enum Typed { C, D }',
    'a.ts': `import * as all from './enums'\nimport { Keyed as K, Typed } from './enums'
      export const f = (key: 0, typed: Typed) => [Object.keys(all.Listed), K[key], Typed.C]`,
  })
  expect(namesOf(project.enums().members().except(beUsed()))).toEqual(['Typed.D'])
})
