/** The smallest standard library that the tests need, since parsing it is most of what a small program costs. */
export const LIGHT_CONFIG = {
  'tsconfig.json': {
    compilerOptions: { strict: true, module: 'preserve', target: 'es2022', lib: ['es2015'], types: [] },
  },
}
