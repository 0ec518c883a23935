// The applications, and what a person would do in each.
//   folder    the checkout, or the workspace in it, where init runs
//   command   the application's own test command, to which the spec's path is added
//   flags     for init
//   links     packages that init asks for, taken from a workspace that has them
//   files     written for the run
//   victim    a file of a low layer
//   plants    upward imports to add to it, each as [specifier, the file that it leads to]

const VITEST = ['node_modules/vitest/vitest.mjs', 'run']
const JEST = ['node_modules/jest/bin/jest.js']

export const APPLICATIONS = [
  {
    folder: 'umami',
    command: VITEST,
    victim: 'src/lib/url.ts',
    plants: [
      ['../app/Providers', 'src/app/Providers.tsx'],
      ['@/app/layout', 'src/app/layout.tsx'],
    ],
  },
  {
    folder: 'hoppscotch',
    command: VITEST,
    links: { vitest: 'packages/hoppscotch-js-sandbox/node_modules/vitest' },
    victim: 'packages/hoppscotch-data/src/utils/eq.ts',
    plants: [
      ['../../../hoppscotch-common/src/index', 'packages/hoppscotch-common/src/index.ts'],
      ['@hoppscotch/js-sandbox/web', 'packages/hoppscotch-js-sandbox/src/web/index.ts'],
    ],
  },
  {
    folder: 'hoppscotch/packages/hoppscotch-backend',
    command: [...JEST, '--coverage=false'],
    victim: 'src/types/Email.ts',
    plants: [
      ['../admin/admin.service', 'src/admin/admin.service.ts'],
      ['src/auth/auth.service', 'src/auth/auth.service.ts'],
    ],
  },
  {
    folder: 'mikro-orm',
    // Its global set-up downloads MongoDB, and drops databases on local servers. The spec needs neither.
    command: [...VITEST, '--config', 'vitest.no-databases.config.ts'],
    files: {
      'vitest.no-databases.config.ts':
        "import config from './vitest.config.js'\nexport default { ...config, test: { ...config.test, globalSetup: [] } }\n",
    },
    // The set-up file of its tests runs the core package, so the victim lies in another.
    victim: 'packages/sql/src/index.ts',
    plants: [
      ['../../mysql/src/index.js', 'packages/mysql/src/index.ts'],
      ['@mikro-orm/postgresql', 'packages/postgresql/src/index.ts'],
    ],
  },
  {
    folder: 'query',
    command: VITEST,
    victim: 'packages/query-core/src/utils.ts',
    plants: [
      ['../../react-query/src/useQuery', 'packages/react-query/src/useQuery.ts'],
      ['@tanstack/vue-query', 'packages/vue-query/src/index.ts'],
    ],
  },
  {
    folder: 'nestjs-boilerplate',
    command: JEST,
    // It has no alias of its own.
    flags: ['--alias', '@=./src'],
    victim: 'src/utils/deep-resolver.ts',
    plants: [
      ['../auth/auth.service', 'src/auth/auth.service.ts'],
      ['@/users/users.service', 'src/users/users.service.ts'],
    ],
  },
]
