// The geometry of the drawing, read back from its SVG.
import fc from 'fast-check'
import { JSDOM } from 'jsdom'
import { expect, test } from 'vitest'
import { asSvg } from '../../src/report/picture/svg.ts'
import { hasBrowser, openPage } from '../support/runners/browser.js'

const parser = new new JSDOM().window.DOMParser()

/** Each arrow is `[from, to, count]`. */
const pictureOf = (names, arrows) => ({
  title: 'Imports',
  groups: names.map((name, at) => ({ name, files: 7 ** (at % 6) })),
  arrows: arrows.map(([from, to, count]) => ({ from, to, imports: Array(count), frozen: 0, inCycle: false })),
})
const namesOf = (count, stem = 'g') => Array.from({ length: count }, (_, at) => `${stem}${at}`)
const pairsOf = (count) =>
  [...Array(count).keys()].flatMap((from, _, all) => all.filter((to) => to !== from).map((to) => [from, to]))

const pictures = (groups, minLength, maxLength) =>
  fc
    .tuple(
      fc.array(fc.integer({ min: 1, max: 30 }), { minLength: groups, maxLength: groups }),
      fc.subarray(pairsOf(groups), { minLength, maxLength }),
      fc.array(fc.constantFrom(1, 8, 42, 365, 12_000), { minLength: 1 }),
    )
    .map(([lengths, pairs, counts]) => [
      lengths.map((length, at) => `${at}`.padEnd(length, 'x')),
      pairs.map((pair, at) => [...pair, counts[at % counts.length]]),
    ])

const numbersOf = (element, ...names) => names.map((name) => Number(element.getAttribute(name)))
function boxOf(element) {
  const [x, y, width, height] = numbersOf(element, 'x', 'y', 'width', 'height')
  return { left: x, top: y, right: x + width, bottom: y + height }
}

/** A path's stretches, each as the box around it. A curve lies within its control points, so those stand for it. */
function stretchesOf(path) {
  const points = [...path.matchAll(/(-?[\d.]+) (-?[\d.]+)/g)].map(([, x, y]) => spot(Number(x), Number(y)))
  const stretches = points.slice(1).map((point, at) => ({
    left: Math.min(point.left, points[at].left),
    top: Math.min(point.top, points[at].top),
    right: Math.max(point.left, points[at].left),
    bottom: Math.max(point.top, points[at].top),
  }))
  return { start: points[0], end: points.at(-1), stretches }
}

const spot = (x, y) => ({ left: x, top: y, right: x, bottom: y })
/** Negative where the two overlap. */
const gap = (a, b) => Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom)

function read(svg) {
  const root = parser.parseFromString(svg, 'image/svg+xml').documentElement
  const all = (selector) => [...root.querySelectorAll(selector)]
  const [x, y] = root.lastElementChild.getAttribute('transform').match(/[\d.]+/g)
  const [width, height] = numbersOf(root, 'width', 'height')
  return {
    kind: root.getAttribute('class'),
    sheet: { left: -x, top: -y, right: width - x, bottom: height - y },
    groups: all('.group').map((group) => ({
      name: group.querySelector('title').textContent,
      ...boxOf(group.querySelector('rect')),
    })),
    arrows: all('.arrow').map((arrow) => {
      const text = arrow.querySelector('text')
      const [middle, baseline] = numbersOf(text, 'x', 'y')
      return {
        name: arrow.querySelector('title').textContent,
        words: text.textContent,
        digits: spot(middle, baseline - 4),
        count: boxOf(arrow.querySelector('rect')),
        ...stretchesOf(arrow.querySelector('.line').getAttribute('d')),
      }
    }),
  }
}

function faultsOf({ kind, sheet, groups, arrows }) {
  const faults = []
  const fault = (isFault, words) => isFault && faults.push(words)
  const solids = [...groups, ...arrows.map(({ name, count }) => ({ name: `the count of ${name}`, ...count }))]
  solids.forEach((solid, at) => {
    for (const other of solids.slice(0, at))
      fault(gap(solid, other) < 1, `${solid.name} touches ${other.name}`)
  })
  for (const { left, top, right, bottom } of [...solids, ...arrows.flatMap(({ stretches }) => stretches)])
    fault(Math.max(gap(spot(left, top), sheet), gap(spot(right, bottom), sheet)) > -2, 'something is cut off')

  arrows.forEach(({ name, words, digits, start, end, stretches }, at) => {
    const comesWithin = (distance, box) => stretches.some((stretch) => gap(stretch, box) < distance)
    const [from, to] = [start, end].map((point) => groups.find((group) => Math.abs(gap(point, group)) < 0.2))
    fault(name !== `${from?.name} → ${to?.name}: ${words}`, `${name} does not join its groups`)
    fault(!comesWithin(1, digits), `${name} misses its count`)
    for (const group of groups)
      fault(comesWithin([from, to].includes(group) ? -0.2 : 4, group), `${name} crosses ${group.name}`)
    // In steps, a line runs under the counts that are drawn after it.
    for (const other of kind === 'steps' ? arrows.slice(0, at) : arrows.toSpliced(at, 1))
      fault(comesWithin(1, other.count), `${name} strikes out the count of ${other.name}`)
  })
  return faults
}

test.each([
  ['layers', 3, 0, 6, 5],
  ['layers', 8, 8, 24, 5],
  ['layers', 24, 10, 22, 2],
  ['layers', 24, 40, 50, 1],
  ['steps', 9, 51, 72, 4],
  ['steps', 30, 51, 200, 4],
])(
  'in %s of %i groups, each arrow joins its groups, bears its count and crosses no box',
  (kind, groups, least, most, numRuns) =>
    fc.assert(
      fc.asyncProperty(pictures(groups, least, most), async ([names, arrows]) => {
        const drawing = read(await asSvg(pictureOf(names, arrows)))
        expect([drawing.kind, drawing.groups.length, drawing.arrows.length]).toEqual([
          kind,
          groups,
          arrows.length,
        ])
        expect(faultsOf(drawing)).toEqual([])
      }),
      { seed: 13, numRuns, endOnFailure: true },
    ),
)

test('layers run from the top down, and from left to right where that is too wide for a screen', async () => {
  const fan = async (count) => {
    const arrows = namesOf(count).map((_, at) => [at, count, 1])
    const drawing = read(await asSvg(pictureOf([...namesOf(count, 'framework-adapter-'), 'core'], arrows)))
    expect(faultsOf(drawing)).toEqual([])
    const core = drawing.groups.pop()
    return {
      isBelow: drawing.groups.every(({ bottom }) => bottom < core.top),
      isRight: drawing.groups.every(({ right }) => right < core.left),
    }
  }
  expect(await fan(3)).toEqual({ isBelow: true, isRight: false })
  expect(await fan(14)).toEqual({ isBelow: false, isRight: true })
})

test('the legend explains only what is drawn', async () => {
  const legendOf = async (arrows) =>
    (await asSvg(pictureOf(['a', 'b'], arrows))).match(/how many|closes a cycle|frozen/g)
  expect(await legendOf([])).toBe(null)
  expect(await legendOf([[0, 1, 1]])).toEqual(['how many'])
  expect(await legendOf([[1, 0, 1]])).toEqual(['how many', 'closes a cycle'])
})

test.runIf(hasBrowser)('in a browser, each name and count fits its box', async () => {
  const names = [
    'mongodb',
    'WWW_MMM_WWW',
    '@scope/ui',
    '(main)',
    'Щупальца',
    '注文管理',
    'QUOHOG',
    'x',
    'a-b',
  ]
  const arrows = pairsOf(names.length).map((pair, at) => [...pair, 8 ** (at % 6)])
  const drawings = await Promise.all([12, 72].map((count) => asSvg(pictureOf(names, arrows.slice(0, count)))))
  const page = await openPage()
  await page.setContent(drawings.join(''))
  const fits = await page.locator('.group text, .arrow text').evaluateAll((texts) =>
    texts.map((text) => {
      const [inner, outer] = [text, text.parentNode.querySelector('rect')].map((each) => each.getBBox())
      return [text.textContent, inner.x > outer.x && inner.x + inner.width < outer.x + outer.width]
    }),
  )
  expect(fits).toHaveLength(4 * names.length + 12 + 72)
  expect(fits.filter(([, isInside]) => !isInside)).toEqual([])
})
