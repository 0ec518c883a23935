// The files where a project's programs and packages start. scanner/entries finds them.

export interface EntryPoint {
  /**
   * What names the file:
   * - `export`: the field `main`, `module` or `exports` of a package.json
   * - `bin`, `script`: its field `bin`, or one of its `scripts`
   * - `page`: a `<script>` in an index.html
   * - `build`: a build target of Nx or Angular
   * - `bundle`: a bundler's config
   * - `framework`: nothing does, but a framework loads it for its path, as Next.js does `app/page.tsx`
   */
  kind: 'export' | 'bin' | 'script' | 'page' | 'build' | 'bundle' | 'framework'
  path?: string
  /** Set instead of `path` when a package.json (`manifest`) names a built file (`target`) whose source is not found. */
  missingSource?: { manifest: string; target: string }
}
