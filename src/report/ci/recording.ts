import { messageOf } from '../../support/errors'
import { escapeWorkflowCommands } from '../../support/notices'
import { currentJournal } from './journal'
import type { CheckedRule, Reported } from './checked-rule'

/** What one assertion sets out to check, and what comes of it. */
export interface Recording {
  rules: readonly Reported[]
  checked: CheckedRule[]
}

export const unrecorded = (): Recording => ({ rules: [], checked: [] })

/** Runs a check that gives its failure's message, and tells CI of it. `title` stands in until it has its rules. */
export function recorded(
  title: string,
  check: (recording: Recording) => string | undefined,
): string | undefined {
  const recording = unrecorded()
  const { checked: outcomes } = recording
  let failure: string | undefined
  try {
    failure = check(recording)
  } catch (error) {
    const problem = messageOf(error)
    const left = recording.rules.filter((rule) => !outcomes.some((each) => each.rule === rule))
    for (const rule of left.length > 0 ? left : [title]) outcomes.push({ rule, problem })
    currentJournal()?.record(outcomes, problem)
    throw error
  }
  failure &&= escapeWorkflowCommands(failure)
  currentJournal()?.record(outcomes, failure)
  return failure
}
