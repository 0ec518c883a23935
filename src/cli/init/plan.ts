// Works out the files that `init` would write for one placement of the spec. It writes nothing.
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
  placement: SpecPlacement
  /** ESLint's config, and the module of rules that it can import. */
  editor?: { config: string; rules: string }
  /** The spec comes first. */
  files: { path: string; text: string; remark: string }[]
}

/** The ESLint flat config that covers most files: the root's, or else that of the largest workspace. */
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

/**
 * The module of rules goes beside the spec, or further up if the runner would take it for a test, as Jest does in
 * `__tests__`.
 */
function sharedRulesPath({ toolchain, spec, isTest }: SpecPlacement, root: string): string {
  const name = `${basename(spec).replace(/\..*/s, '')}-rules.${toolchain.runner === 'jest' ? 'cjs' : 'mjs'}`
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
 * Whether to write a runner config. That is safe only for a single package that has none: Vitest searches upwards for
 * its config, so a new one would apply to every package below, and hide any above. The config also imports
 * expect-arch, which must be installed, and not just started through npx.
 */
function needsSetUp(
  { codebase, rootToolchain, workspaces }: InitContext,
  { toolchain, ownConfig, hasSetUp }: SpecPlacement,
): boolean {
  const isAlone = workspaces.length === 0 && !codebase.paths.some((path) => path.endsWith('/package.json'))
  return (
    toolchain === rootToolchain &&
    isAlone &&
    hasSetUp &&
    !ownConfig &&
    !isConfigured(rootToolchain) &&
    installedFolderOf('expect-arch', rootToolchain.folder) !== undefined
  )
}

export function makePlan(
  context: InitContext,
  baseOutline: SpecOutline,
  placement: SpecPlacement,
  eslintConfig: string | undefined,
): InitPlan {
  const { root } = context.codebase
  const { toolchain, spec, ownConfig } = placement
  const rules = eslintConfig && sharedRulesPath(placement, root)
  const isNested =
    context.workspaces.some((folder) => isWithin(folder, spec)) ||
    (eslintConfig !== undefined && dirname(eslintConfig) !== root)
  const paths: SpecPaths = { root, rules, isNested }
  // The files that init writes are not production code, so the spec must exclude them wherever they are.
  const isExcluded = context.codebase.compile(baseOutline.exclude)
  const written = [spec, rules, ownConfig?.path].flatMap((path) =>
    path && isWithin(root, path) ? relative(root, path) : [],
  )
  const ownPatterns = written
    .filter((path) => !isExcluded(path))
    .map((path) => `**/${basename(path).replace(/(?<=-rules)\..*/, '.*')}`)
  const outline = { ...baseOutline, exclude: [...baseOutline.exclude, ...ownPatterns] }
  const { unreadable } = outline
  const without =
    unreadable.length > 0 ? `, without ${plural(unreadable.length, 'file')} that cannot be parsed` : ''
  const setUp = SET_UP[toolchain.runner]
  const files = [
    { path: spec, text: specText(outline, placement, paths), remark: `the spec${without}` },
    rules && {
      path: rules,
      text: sharedRulesText(outline, placement, paths),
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
      text: ownConfigText(placement),
      remark: `a config for the spec alone, because ${ownConfig.reason}`,
    },
    needsSetUp(context, placement) && {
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
    placement,
    editor: rules ? { config: eslintConfig, rules } : undefined,
    files: files.filter((file) => typeof file === 'object'),
  }
}
