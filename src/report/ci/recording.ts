// Wraps an assertion, so that CI learns its result whether it passes, fails or throws.
import { messageOf } from '../../support/errors'
import { escapeWorkflowCommands } from '../../support/notices'
import { currentWriter } from './results-writer'
import type { CheckedRule, ReportableRule } from './checked-rule'

/** Filled in while an assertion runs: the rules that it means to check, and those checked so far. */
export interface Recording {
  rules: readonly ReportableRule[]
  checked: CheckedRule[]
}

export const emptyRecording = (): Recording => ({ rules: [], checked: [] })

/**
 * Runs `check`, which returns its failure message if it fails, and records the results for CI. If it throws, the
 * unchecked rules are recorded with that error, or `title` is if there were no rules yet.
 */
export function runAndRecord(
  title: string,
  check: (recording: Recording) => string | undefined,
): string | undefined {
  const recording = emptyRecording()
  const { checked } = recording
  let failure: string | undefined
  try {
    failure = check(recording)
  } catch (error) {
    const problem = messageOf(error)
    const unchecked = recording.rules.filter((rule) => !checked.some((each) => each.rule === rule))
    for (const rule of unchecked.length > 0 ? unchecked : [title]) checked.push({ rule, problem })
    currentWriter()?.record(checked, problem)
    throw error
  }
  failure &&= escapeWorkflowCommands(failure)
  currentWriter()?.record(checked, failure)
  return failure
}
