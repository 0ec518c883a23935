// Inside the library every path has forward slashes, on every system: `/repo/a.ts`, `C:/repo/a.ts`,
// `//server/share/a.ts`. Node's file functions accept all three as they are.
import { posix, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/
const NEEDS_NORMALIZING = /(?:^|\/)\.{0,2}(?:\/|$)/

/** Converts a path of the operating system to the library's form: `c:\repo\a.ts` becomes `C:/repo/a.ts`. */
export function fromNative(path: string, separator: string = sep): string {
  if (separator === '/') return path
  return (
    path
      .replaceAll('\\', '/')
      .replace(/^\/\/\?\/UNC\//, '//')
      .replace(/^\/\/\?\//, '')
      // The `pathname` of a file URL, which Vite takes for an alias: `/C:/repo/src`.
      .replace(/^\/(?:@fs\/)?(?=[A-Za-z]:)/, '')
      .replace(/^[a-z]:/, (drive) => drive.toUpperCase())
  )
}

/** A path as the user gave it, made absolute against the working directory. */
export function absolute(path: string): string {
  return fromNative(resolve(fromNative(path)))
}

/** The `dist` folder, which holds all of this library's built files. */
export function ownFolder(): string {
  return dirname(fromNative(fileURLToPath(import.meta.url)))
}

export function isAbsolute(path: string): boolean {
  return ROOT.test(path)
}

export const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier)

function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? ''
}

/** Appends a name to a folder. Unlike `join`, it does not resolve `.` or `..`. */
export function child(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`
}

export function join(folder: string, path: string): string {
  if (isAbsolute(path)) {
    const root = rootOf(path)
    const rest = posix.resolve('/', path.slice(root.length)).slice(1)
    return rest ? child(root, rest) : root
  }
  if (!NEEDS_NORMALIZING.test(path)) return child(folder, path)
  let joined = folder
  for (const segment of path.split('/')) {
    if (segment === '..') joined = dirname(joined)
    else if (segment !== '' && segment !== '.') joined = child(joined, segment)
  }
  return joined
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/')
  if (slash > 2 && path[1] !== '/') return path.slice(0, slash)
  const root = rootOf(path)
  return slash < root.length ? root : path.slice(0, slash)
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** The folder, then each folder above it. */
export function ancestors(folder: string): string[] {
  const folders = [folder]
  for (let at = folder; dirname(at) !== at; at = dirname(at)) folders.push(dirname(at))
  return folders
}

/** Whether the path is the folder itself or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false
  return path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/')
}

export function relative(folder: string, path: string): string {
  if (isWithin(folder, path)) return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1)
  const parent = dirname(folder)
  return parent === folder ? path : `../${relative(parent, path)}`.replace(/\/$/, '')
}

/**
 * Normalises to Unicode NFC. macOS returns file names with decomposed accents, where other systems and editors
 * compose them.
 */
export function toNfc(text: string): string {
  return /[\u0080-\uffff]/.test(text) ? text.normalize('NFC') : text
}

/** A path relative to the root, as messages show it and baselines store it. It is the same on every system. */
export function storedPath(root: string, path: string): string {
  return toNfc(relative(root, path))
}

export const isSourceFile = (path: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/.test(path)
export const isJavaScript = (path: string): boolean => /\.(?:[cm]?js|jsx)$/.test(path)
export const isComponent = (path: string): boolean => /\.(?:vue|svelte|astro)$/.test(path)
export const isDeclarationFile = (path: string): boolean => /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(path)

/** `a.js` for `a.d.ts`. Any other path stays as it is. */
export const scriptFor = (path: string): string => path.replace(/\.d\.([cm]?)ts$/, '.$1js')

/** `@scope/name` of `@scope/name/deep/path`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
}

/** `a/index.js` of `node_modules/.pnpm/a@1/node_modules/a/index.js`. `undefined` for a path outside node_modules. */
export function pathInNodeModules(path: string): string | undefined {
  return /.*(?:^|\/)node_modules\/(.+)/s.exec(path)?.[1]
}
