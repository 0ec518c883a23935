import { lazy } from '../../support/lazy'

/** ts-morph takes a quarter of a second to load, so it is loaded only when a question has no stored answer. */
export const morph = lazy<typeof import('ts-morph')>('ts-morph')
