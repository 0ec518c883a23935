// This folder holds what is known of frameworks: which files they load for their paths, which packages they supply, and
// where they list their auto-imports. Each framework is one row of data in table.ts, and this file has the row's type.
// scanner/detect applies the rows to a project. No framework's code or config is ever run.

/**
 * Paths start from the folder of the package that uses the framework. `<name>` in a path stands for each value of the
 * setting with that name.
 */
export interface Framework {
  name: string
  /** A package uses the framework if its package.json lists one of these. */
  packages: string[]
  /** The name of its config file. Where only a monorepo's root lists the framework, this marks the folders that use it. */
  config?: RegExp
  /** A glob that some file must match. It is for packages that also serve as a plain library, as `react-router` does. */
  requiredFile?: string
  settings?: Record<string, FrameworkSetting>
  /** Globs for the files that it loads for their paths, without an import. One that starts with `!` excludes. */
  entries?: string[]
  /** A file that names further entries, relative to itself: `route('cart', './cart.tsx')`. */
  routeConfig?: {
    /** A glob for that file. */
    path: string
    /** If the file imports the package of one of these rows, that row's entries count too. */
    conventions: Framework[]
  }
  /** The packages that its build supplies, so that they need not be installed. */
  supplies?: string[]
  /** `howToGenerate` tells the user what to do if a list is missing or out of date. */
  autoImports?: { lists: AutoImportList[]; howToGenerate: string }
}

/** A path or an extension that the framework's config can change. */
export interface FrameworkSetting {
  /** Its dotted paths in the config, in which `*` is any key: `kit.files.routes`. */
  keys?: string[]
  /** The value if the config gives none. Of several, the first that is an existing path counts. */
  defaults: string[]
  /** All the defaults count, and not only the first that exists. */
  usesAllDefaults?: boolean
}

/** The generated declaration files that list what code may use without an import. */
export interface AutoImportList {
  /** Names for code, or the tags of components. */
  kind: 'names' | 'tags'
  /** Where they may lie, the usual place first. */
  paths: string[]
  /** The text of a list matches this. It tells a list from another file with the same name. */
  marker?: RegExp
  /** The folders whose files they serve, if that is not the whole package. The innermost folder counts. */
  folders?: string[]
  /** The module that exports the same names. */
  module?: string
}
