// The lines that the user should add to a Jest config. None may override a setting that the config already has.
import { child } from '../../support/paths'
import { readText } from '../../support/text'
import { jestProjects, type Toolchain } from './runner/toolchain'

const SET_UP = '"expect-arch/jest"'
const STRING = /"[^"]*"|'[^']*'/g
const PLAIN_LIST = /^setupFilesAfterEnv["']?\s*:\s*\[((?:"[^"]*"|'[^']*'|[\s,])*)\]\s*[,}]/

export function linesForJest(toolchain: Toolchain, config: string): string[] {
  const text = readText(child(toolchain.folder, config))
  const projects = jestProjects(toolchain) ?? []
  const mentions = text.split(/(?=\bsetupFilesAfterEnv\b)/).slice(1)
  // Jest's resolved config also shows the set-up files from a base config, which a new line would override too.
  const hasSetUp = mentions.length > 0 || projects.some((each) => each.setupFilesAfterEnv.length > 0)
  const hasExtractor =
    /\bdependencyExtractor\b/.test(text) || projects.some((each) => each.dependencyExtractor)
  const list = hasSetUp ? (mentions.length === 1 ? PLAIN_LIST.exec(mentions[0]!)?.[1] : undefined) : ''
  const files = new Set([...(list?.match(STRING) ?? []).map((file) => `"${file.slice(1, -1)}"`), SET_UP])
  return [
    list === undefined
      ? `${SET_UP}, at the end of the setupFilesAfterEnv that it already has`
      : `"setupFilesAfterEnv": [${[...files].join(', ')}]${hasExtractor ? '' : ','}`,
    ...(hasExtractor ? [] : ['"dependencyExtractor": "expect-arch/jest-dependencies"']),
  ]
}
