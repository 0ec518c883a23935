import { messageOf } from '../../support/errors'
import { escapeWorkflowCommands } from '../../support/notices'
import { currentWriter } from './results-writer'
import type { CheckedRule, ReportableRule } from './checked-rule'

/** What one assertion sets out to check, and what comes of it. */
export interface Recording {
  rules: readonly ReportableRule[]
  checked: CheckedRule[]
}

export const emptyRecording = (): Recording => ({ rules: [], checked: [] })

/** Runs a check that gives its failure's message, and tells CI of it. `title` stands in until it has its rules. */
export function runAndRecord(
  title: string,
  check: (recording: Recording) => string | undefined,
): string | undefined {
  const recording = emptyRecording()
  const { checked: outcomes } = recording
  let failure: string | undefined
  try {
    failure = check(recording)
  } catch (error) {
    const problem = messageOf(error)
    const left = recording.rules.filter((rule) => !outcomes.some((each) => each.rule === rule))
    for (const rule of left.length > 0 ? left : [title]) outcomes.push({ rule, problem })
    currentWriter()?.record(outcomes, problem)
    throw error
  }
  failure &&= escapeWorkflowCommands(failure)
  currentWriter()?.record(outcomes, failure)
  return failure
}
