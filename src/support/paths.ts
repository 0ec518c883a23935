// Inside the library every path has forward slashes, on every system: `/repo/a.ts`, `C:/repo/a.ts`,
// `//server/share/a.ts`. Node's file functions accept all three as they are.
import { posix, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/
const NEEDS_NORMALIZING = /(?:^|\/)\.{0,2}(?:\/|$)/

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

/** Where this library's built files lie, all of them side by side. */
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

export function isWithin(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false
  return path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/')
}

export function relative(folder: string, path: string): string {
  if (isWithin(folder, path)) return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1)
  const parent = dirname(folder)
  return parent === folder ? path : `../${relative(parent, path)}`.replace(/\/$/, '')
}

/** macOS hands out decomposed accents where other systems and editors compose them. */
export function toNfc(text: string): string {
  return /[\u0080-\uffff]/.test(text) ? text.normalize('NFC') : text
}

/** The form in which a path is shown and stored: the same on every system. */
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
