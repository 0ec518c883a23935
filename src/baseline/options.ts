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
  /**
   * With `fail`, a fixed violation fails the test until `-u` removes its entry. By default it passes with a notice.
   * @example expect(rule).toMatchViolationBaseline({ onFixed: 'fail' })
   */
  onFixed?: 'notice' | 'fail'
  /**
   * `-u` may remove entries, but never add one or create a baseline. `EXPECT_ARCH_ACCEPT=1` overrides this for one
   * run.
   * @example expect(rule).toMatchViolationBaseline({ shrinkOnly: true })
   */
  shrinkOnly?: boolean
}

/**
 * The settings for a whole suite, as passed to `configure`.
 * @example configure({ baselines: { onFixed: 'fail' } })
 */
export interface Configuration {
  /**
   * Default options for every `toMatchViolationBaseline`.
   * @example configure({ baselines: { shrinkOnly: true } })
   */
  baselines?: BaselineOptions
  /**
   * `false` turns off notices, such as those about unresolved imports and fixed violations.
   * @example configure({ notices: false })
   */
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

/**
 * Combines the matcher's options, the suite's defaults and the environment. `runnerMode` is the runner's own mode, if
 * it has one.
 */
export function resolveSettings(
  options: BaselineOptions,
  runnerMode: UpdateMode | undefined,
): BaselineSettings {
  const { onFixed = defaults().onFixed, shrinkOnly = defaults().shrinkOnly } = validated(
    options,
    'toMatchViolationBaseline',
  )
  const envMode = envVar('EXPECT_ARCH_UPDATE')
  if (envMode && !['all', 'new', 'none'].includes(envMode))
    throw new CannotCheckError(`EXPECT_ARCH_UPDATE must be all, new or none, but got ${envMode}.`)
  return {
    mode: runnerMode ?? ((envMode as UpdateMode | undefined) || (isOn(envVar('CI')) ? 'none' : 'new')),
    mayGrow: !shrinkOnly || isOn(envVar('EXPECT_ARCH_ACCEPT')),
    failOnFixed: onFixed === 'fail',
  }
}
