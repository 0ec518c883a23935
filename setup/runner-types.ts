// Adds the matchers' types to each runner's `expect`. In a .d.ts file, augmenting a module that is not installed is
// no error.
import type { ArchMatchers } from '../matchers/all.generated'

declare module 'vitest' {
  // Without type parameters, which differ between Vitest 3, 4 and 5.
  interface Matchers extends ArchMatchers {}
}

declare module 'expect' {
  interface Matchers<R> extends ArchMatchers<R> {}
}

declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends ArchMatchers<R> {}
  }
}
