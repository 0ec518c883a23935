import { rejectUnknownOptions } from '../loader/options'
import { sharedState } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { enableNotices } from '../support/notices'
import { envVar } from '../support/env'
import type { BaselineSettings, UpdateMode } from './reconcile'

/**
 * Options of `toMatchViolationBaseline`, and of `configure` for a whole suite.
 * @example expect(rule).toMatchViolationBaseline('legacy queries', { shrinkOnly: true })
 */
export interface BaselineOptions {
  /** `fail` makes a fixed violation fail until `-u` removes it. By default it passes with a notice. */
  onFixed?: 'notice' | 'fail'
  /** `-u` may remove entries, but never add one or create a baseline. `EXPECT_ARCH_ACCEPT=1` lifts that for a run. */
  shrinkOnly?: boolean
}

/**
 * What `configure` takes.
 * @example configure({ baselines: { onFixed: 'fail' } })
 */
export interface Configuration {
  baselines?: BaselineOptions
  /** `false` stops the notices, such as those of unresolved imports and fixed violations. */
  notices?: boolean
}

const defaults = (): BaselineOptions => sharedState('baseline options', () => ({}))

function validated(options: BaselineOptions, owner: string): BaselineOptions {
  rejectUnknownOptions(owner, options, ['onFixed', 'shrinkOnly'])
  if (![undefined, 'notice', 'fail'].includes(options.onFixed))
    throw new CannotCheckError(`onFixed must be 'notice' or 'fail', but got ${String(options.onFixed)}.`)
  return options
}

/**
 * Sets defaults for a whole suite. Call it in a set-up file.
 * @example configure({ baselines: { shrinkOnly: true } })
 */
export function configure(configuration: Configuration): void {
  rejectUnknownOptions('configure', configuration, ['baselines', 'notices'])
  const { notices } = configuration
  if (notices !== undefined && typeof notices !== 'boolean')
    throw new CannotCheckError(`notices must be true or false, but got ${String(notices)}.`)
  if (notices !== undefined) enableNotices(notices)
  Object.assign(defaults(), validated(configuration.baselines ?? {}, 'configure({ baselines })'))
}

const isOn = (value: string | undefined): boolean => value !== undefined && !/^(?:|0|false)$/i.test(value)

/** `runnerMode` is what the test runner says, if it says anything. */
export function resolveSettings(
  options: BaselineOptions,
  runnerMode: UpdateMode | undefined,
): BaselineSettings {
  const { onFixed = defaults().onFixed, shrinkOnly = defaults().shrinkOnly } = validated(
    options,
    'toMatchViolationBaseline',
  )
  const asked = envVar('EXPECT_ARCH_UPDATE')
  if (asked && !['all', 'new', 'none'].includes(asked))
    throw new CannotCheckError(`EXPECT_ARCH_UPDATE must be all, new or none, but got ${asked}.`)
  return {
    mode: runnerMode ?? ((asked as UpdateMode | undefined) || (isOn(envVar('CI')) ? 'none' : 'new')),
    mayGrow: !shrinkOnly || isOn(envVar('EXPECT_ARCH_ACCEPT')),
    failOnFixed: onFixed === 'fail',
  }
}
