// Works out the files that init would write for one place of the spec, and writes nothing.
import { formatBaseline } from '../../baseline/format'
import { fileNamesFor, folderFor } from '../../baseline/store'
import { ancestors, basename, child, dirname, isWithin, join, relative } from '../../support/paths'
import { plural } from '../../support/text'
import type { SpecOutline } from './rules/outline'
import type { SpecPlacement, InitContext } from './runner/placements'
import { installedFolderOf, isConfigured } from './runner/toolchain'
import {
  ownConfigText,
  SET_UP,
  SHARED_RULES_TYPES,
  sharedRulesText,
  specText,
  type SpecPaths,
} from './templates'

/** Paths are absolute. */
export interface InitPlan {
  place: SpecPlacement
  /** ESLint's config, and the module of rules that it can import. */
  editor?: { config: string; rules: string }
  /** The spec comes first. */
  files: { path: string; text: string; remark: string }[]
}

/** The flat config of the root, or else that of the largest workspace. */
export function eslintConfigIn({ codebase, workspaces }: InitContext): string | undefined {
  const configs = codebase.paths
    .filter((path) => /(?:^|\/)eslint\.config\.[cm]?[jt]s$/.test(path))
    .map((path) => join(codebase.root, path))
  const sizeOf = (config: string): number =>
    codebase.files.filter(({ diskPath }) => isWithin(dirname(config), diskPath)).length
  return configs
    .filter((path) => [codebase.root, ...workspaces].includes(dirname(path)))
    .sort((a, b) => sizeOf(b) - sizeOf(a))[0]
}

/** Beside the spec, unless the runner would take it for a test there, as Jest does in `__tests__`. */
function sharedRulesPath({ toolchain: host, spec, isTest }: SpecPlacement, root: string): string {
  const name = `${basename(spec).replace(/\..*/s, '')}-rules.${host.runner === 'jest' ? 'cjs' : 'mjs'}`
  const isFree = (path: string): boolean => !isTest(path) && !isTest(typesOf(path))
  return (
    ancestors(dirname(spec))
      .filter((folder) => isWithin(root, folder))
      .map((folder) => child(folder, name))
      .find(isFree) ?? child(root, name)
  )
}

const typesOf = (path: string): string => path.replace(/\.([cm])js$/, '.d.$1ts')

/**
 * A new config must reach no test that it could break. Vitest looks upwards for one, so it would reach every package below,
 * and hide a config above. And it imports expect-arch, which may have been started without being installed.
 */
function needsSetUp(
  { codebase, rootToolchain: top, workspaces }: InitContext,
  { toolchain: host, ownConfig, hasSetUp }: SpecPlacement,
): boolean {
  const isAlone = workspaces.length === 0 && !codebase.paths.some((path) => path.endsWith('/package.json'))
  return (
    host === top &&
    isAlone &&
    hasSetUp &&
    !ownConfig &&
    !isConfigured(top) &&
    installedFolderOf('expect-arch', top.folder) !== undefined
  )
}

export function makePlan(
  site: InitContext,
  general: SpecOutline,
  place: SpecPlacement,
  eslintConfig: string | undefined,
): InitPlan {
  const { root } = site.codebase
  const { toolchain: host, spec, ownConfig } = place
  const rules = eslintConfig && sharedRulesPath(place, root)
  const isNested =
    site.workspaces.some((folder) => isWithin(folder, spec)) ||
    (eslintConfig !== undefined && dirname(eslintConfig) !== root)
  const layout: SpecPaths = { root, rules, isNested }
  // What init writes is no source of the product, wherever it lies.
  const isExcluded = site.codebase.compile(general.exclude)
  const written = [spec, rules, ownConfig?.path].flatMap((path) =>
    path && isWithin(root, path) ? relative(root, path) : [],
  )
  const own = written
    .filter((path) => !isExcluded(path))
    .map((path) => `**/${basename(path).replace(/(?<=-rules)\..*/, '.*')}`)
  const outline = { ...general, exclude: [...general.exclude, ...own] }
  const { unreadable } = outline
  const without =
    unreadable.length > 0 ? `, without ${plural(unreadable.length, 'file')} that cannot be parsed` : ''
  const setUp = SET_UP[host.runner]
  const files = [
    { path: spec, text: specText(outline, place, layout), remark: `the spec${without}` },
    rules && {
      path: rules,
      text: sharedRulesText(outline, place, layout),
      remark: 'its rules, in a module that ESLint can import too',
    },
    rules &&
      spec.endsWith('ts') && {
        path: typesOf(rules),
        text: SHARED_RULES_TYPES,
        remark: 'the types of that module',
      },
    ownConfig && {
      path: ownConfig.path,
      text: ownConfigText(place),
      remark: `a config for the spec alone, because ${ownConfig.reason}`,
    },
    needsSetUp(site, place) && {
      path: child(root, setUp.path),
      text: setUp.text,
      remark: "the runner's set-up",
    },
    ...outline.rules.map(({ name, rule, findings, unit }) => ({
      path: child(folderFor(spec), fileNamesFor(name)[0]!),
      text: formatBaseline({ key: name, sentence: rule.sentence, entries: findings }),
      remark: `${plural(findings.length, 'violation')} frozen${findings.length > 0 ? `, one for each ${unit}` : ''}`,
    })),
  ]
  return {
    place,
    editor: rules ? { config: eslintConfig, rules } : undefined,
    files: files.filter((file) => typeof file === 'object'),
  }
}
