// Parses our output for CI as its consumers do: SARIF against its schema, and GitHub's workflow commands.
import { createRequire } from 'node:module'
import { expect } from 'vitest'

const require = createRequire(import.meta.url)
const Ajv = require('ajv')

const isSarif = new Ajv({ schemaId: 'auto', format: 'full', allErrors: true })
  .addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'))
  .compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'))

/** The one run of a log that the schema accepts. */
export function sarifRun(text) {
  const log = JSON.parse(text)
  isSarif(log)
  expect(isSarif.errors).toBeNull()
  expect(log.runs).toHaveLength(1)
  return log.runs[0]
}

/** The workflow commands in a log: a line that starts with `::` after any space, or else has `##[` anywhere. */
export function commandsIn(output) {
  return output.split(/\r\n|\r|\n/).flatMap((line) => {
    const [, command, list = '', message] = /^\s*::([\w-]+)(?: (.*?))?::(.*)/s.exec(line) ?? []
    if (!command) return line.includes('##[') ? { command: line } : []
    const properties = list.split(',').map((pair) => pair.split(/=(.*)/s, 2).map(decodeURIComponent))
    return { command, ...Object.fromEntries(properties), message: decodeURIComponent(message) }
  })
}

export const annotationsIn = (output) =>
  commandsIn(output)
    .map(({ command, file, line, title }) => `${command} ${file}:${line} ${title}`)
    .sort()
