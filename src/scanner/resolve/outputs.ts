// Maps a path in build output back to its source: `dist/a.js` to `src/a.ts`.
import { firstOf } from '../../support/collections'
import { child, dirname, isWithin, relative, scriptFor } from '../../support/paths'
import type { TsConfig } from './configs/config'
import { CODE_SUFFIX, type FileLookup } from './file-lookup'

/** The source in the folder `base` for a path inside an output folder, such as `utils/a.js` or `utils/a.d.ts`. */
export function sourceIn(base: string, inside: string, lookup: FileLookup): string | undefined {
  const candidate = child(base, inside)
  return lookup.at(scriptFor(candidate)) ?? lookup.at(candidate.replace(CODE_SUFFIX, ''))
}

/** The source of a path, by the `outDir` and `rootDir` of one of these tsconfigs. */
export function sourceOfOutput(
  configs: readonly TsConfig[],
  path: string,
  lookup: FileLookup,
): string | undefined {
  // If several write to one folder, `tsconfig.build.json` is more likely the package's build than `tsconfig.build.gen.json`.
  const simplestNameFirst = configs.toSorted((a, b) => a.path.split('.').length - b.path.split('.').length)
  return firstOf(simplestNameFirst, ({ outputs, options, bases, path: configPath }) =>
    firstOf(
      outputs.filter((output) => isWithin(output, path)),
      (output) =>
        firstOf(options.rootDir ? [options.rootDir] : [...bases, dirname(configPath)], (root) =>
          sourceIn(root, relative(output, path), lookup),
        ),
    ),
  )
}
