// From a path in a build's output back to the source that it is built from.
import { firstOf } from '../../support/collections'
import { child, dirname, isWithin, relative, scriptFor } from '../../support/paths'
import type { TsConfig } from './configs/config'
import { CODE_SUFFIX, type FileLookup } from './file-lookup'

/** The source under `base` that a build would write to `inside`. */
export function sourceIn(base: string, inside: string, lookup: FileLookup): string | undefined {
  const candidate = child(base, inside)
  return lookup.at(scriptFor(candidate)) ?? lookup.at(candidate.replace(CODE_SUFFIX, ''))
}

export function sourceOfOutput(
  configs: readonly TsConfig[],
  path: string,
  lookup: FileLookup,
): string | undefined {
  // Several may write to one folder. `tsconfig.build.json` is then likelier the package's build than `tsconfig.build.gen.json`.
  const plainestFirst = configs.toSorted((a, b) => a.path.split('.').length - b.path.split('.').length)
  return firstOf(plainestFirst, ({ outputs, options, bases, path: configPath }) =>
    firstOf(
      outputs.filter((output) => isWithin(output, path)),
      (output) =>
        firstOf(options.rootDir ? [options.rootDir] : [...bases, dirname(configPath)], (root) =>
          sourceIn(root, relative(output, path), lookup),
        ),
    ),
  )
}
