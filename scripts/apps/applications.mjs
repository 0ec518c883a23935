// The real applications that `npm run test:apps` adopts the package in.
//   folder     the checkout, or the workspace in it, where init runs
//   commit     the one that docs/accuracy.md reports on
//   ownTests   some of the application's own tests, which must pass before init and after it

export const APPLICATIONS = [
  { folder: 'umami', commit: 'c0ea3aefb' },
  { folder: 'hoppscotch', commit: 'afc2cf181' },
  { folder: 'hoppscotch/packages/hoppscotch-backend', commit: 'afc2cf181' },
  { folder: 'mikro-orm', commit: 'a6b973058' },
  { folder: 'query', commit: '40321a0b1' },
  { folder: 'nestjs-boilerplate', commit: '9620f159' },
  {
    folder: 'logto',
    commit: '1fbc55441f',
    // This package has no Vitest config of its own, so it would pick up one that init wrote in the root.
    ownTests: 'pnpm --dir packages/toolkit/language-kit exec vitest run src',
  },
  { folder: 'ghostfolio', commit: 'c542997d2' },
  { folder: 'elk', commit: 'ae4ebf33' },
  { folder: 'epic-stack', commit: 'f64d690' },
  { folder: 'chat-ui', commit: 'c100c162f' },
  { folder: 'code-pushup', commit: '47eb97aecb' },
  { folder: 'rx-angular', commit: 'bac373009c' },
]
