// Reads a tsconfig into options for the TypeScript that ts-morph bundles.
import type { FileSystemHost, ts } from 'ts-morph'
import { CannotCheckError } from '../../support/errors'
import { ancestors, child, storedPath } from '../../support/paths'
import { morph } from './morph'

/**
 * The compiler ignores an option that it cannot read. If that is one of these, types change, so the config is refused.
 */
const AFFECTS_TYPES =
  /'(?:--)?(?:extends|compilerOptions|lib|noLib|target|module\w*|types|typeRoots|jsx\w*|paths|baseUrl|rootDirs|strict\w*|exactOptionalPropertyTypes|noUncheckedIndexedAccess|useUnknownInCatchVariables|noImplicitThis|esModuleInterop|allowSyntheticDefaultImports|resolve\w+|customConditions)'/
/** The compiler's error codes for an `extends` that is not found. */
const MISSING_BASE = [5083, 6053]
/** The error codes for a config without files. They are expected, since `readOptions` lists no folders. */
const NO_FILES = [18002, 18003]

export function compilerOptions(
  configPath: string | undefined,
  root: string,
  disk: FileSystemHost,
): ts.CompilerOptions {
  const { ts: compiler } = morph()
  // Without a config, the compiler would look for global types from the working directory.
  const own: ts.CompilerOptions = configPath
    ? readOptions(configPath, root, disk)
    : { typeRoots: ancestors(root).map((folder) => child(folder, 'node_modules/@types')) }
  return {
    target: compiler.ScriptTarget.ESNext,
    jsx: compiler.JsxEmit.Preserve,
    types: ['*'],
    ...(own.module === undefined &&
      own.moduleResolution === undefined && { module: compiler.ModuleKind.Preserve }),
    ...own,
    // Without these, `| null` vanishes from every type and JSDoc's `Object` means `any`.
    strictNullChecks: true,
    noImplicitAny: true,
    allowJs: true,
    noEmit: true,
  }
}

function readOptions(configPath: string, root: string, disk: FileSystemHost): ts.CompilerOptions {
  const { ts: compiler, getCompilerOptionsFromTsConfig } = morph()
  const fileSystem = Object.create(disk, {
    // The files that a config includes are not needed, and logging their folders would let any new file
    // invalidate all stored answers.
    readDirSync: { value: () => [] },
    readFileSync: { value: (path: string) => withKnownVersions(disk.readFileSync(path)) },
  }) as FileSystemHost
  const { options, errors } = getCompilerOptionsFromTsConfig(configPath, { fileSystem })
  for (const {
    compilerObject: { code, messageText },
  } of errors) {
    const message = compiler.flattenDiagnosticMessageText(messageText, ' ')
    if (MISSING_BASE.includes(code) || (AFFECTS_TYPES.test(message) && !NO_FILES.includes(code)))
      throw unusableConfig(
        storedPath(root, configPath),
        message.replace(/ must be: .{120,}/, ' is not one that it knows.'),
      )
  }
  return options
}

/** Whether `lib` leaves out `Array` and the other basic types. The project may still declare them itself. */
export function mayLackBasicTypes({ noLib, lib }: ts.CompilerOptions): boolean {
  return noLib === true || lib?.some((file) => /^lib\.es\w+\.d\.ts$/.test(file)) === false
}

export function unusableConfig(name: string, problem: string): CannotCheckError {
  return new CannotCheckError(
    `Types cannot be checked, because TypeScript ${morph().ts.version} finds an error in ${name} or in a config that it extends:\n  ${problem}`,
  )
}

/** A `lib`, `target` or `module` that is newer than the bundled compiler is read as the newest that it knows. */
function withKnownVersions(config: string): string {
  const { ts: compiler } = morph()
  const { libs } = compiler as unknown as { libs: string[] }
  return config
    .replace(/"(es(?:20[2-9]\d|next))(\.[\w.]+)?"/gi, (written, edition: string, part: string = '') => {
      const known = [edition + part, edition].find((name) => libs.includes(name.toLowerCase()))
      return known === edition + part ? written : `"${known ?? 'esnext'}"`
    })
    .replace(/("module(?:Resolution)?"\s*:\s*)"node([2-9]\d)"/gi, (written, key: string, version: string) =>
      `Node${version}` in compiler.ModuleKind ? written : `${key}"nodenext"`,
    )
}
