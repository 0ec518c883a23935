// The frameworks that are known. framework.ts explains the fields of a row.
import { groupBy } from '../support/collections'
import type { AutoImportList, Framework } from './framework'

const SCRIPT = '{js,jsx,ts,tsx,mjs,cjs,mts,cts}'
const ROUTE_MODULE = '{js,jsx,ts,tsx}'
const configNamed = (name: string): RegExp => new RegExp(String.raw`^(?:${name})\.config\.[cm]?[jt]s$`)

/** The entries of a Nuxt application or layer, given its source folder and its server folder. */
const nuxtEntries = (app: string, server: string): string[] => [
  `${app}/{app,App,error}.{vue,jsx,tsx}`,
  `${app}/{app.config,router.options,app/router.options}.${SCRIPT}`,
  `${app}/{pages,layouts}/**`,
  `${app}/{middleware,plugins}/{*,*/index}.${SCRIPT}`,
  `${app}/components/{global,islands,content}/**`,
  `${app}/components/**/*.global.vue`,
  `${server}/{api,routes,middleware,plugins,tasks}/**`,
]

/** React Router's framework mode is the next version of Remix, so the rows for both share these. */
const ROUTER = {
  config: configNamed('react-router|remix|vite'),
  requiredFile: `<app>/root.${ROUTE_MODULE}`,
  settings: {
    app: { keys: ['appDirectory'], defaults: ['app'] },
  },
} satisfies Partial<Framework>

/** The packages that find React Router's or Remix's routes by the names of their files. */
const ROUTE_CONVENTIONS: Framework[] = [
  {
    ...ROUTER,
    name: 'flat routes',
    packages: ['@react-router/fs-routes', '@remix-run/dev', '@remix-run/react'],
    entries: [`<app>/routes/{*,*/route,*/index}.${ROUTE_MODULE}`],
  },
  {
    ...ROUTER,
    name: 'remix-flat-routes',
    packages: ['remix-flat-routes'],
    entries: [
      `<app>/routes/{*,**/*+/*,**/{index,route,layout,page,_*,*.route}}.${ROUTE_MODULE}`,
      '!<app>/routes/**/{__*,*.server.*,*.client.*}',
    ],
  },
  {
    ...ROUTER,
    name: 'react-router-auto-routes',
    packages: ['react-router-auto-routes'],
    entries: [`<app>/routes/**/*.${ROUTE_MODULE}`, '!<app>/routes/**/{+*,+*/**,*.server.*,*.client.*}'],
  },
]

const unplugin = (name: string, kind: AutoImportList['kind'], list: string, marker: RegExp): Framework => ({
  name,
  packages: [name],
  config: configNamed('vite|vitest|vue|webpack|rspack|rollup|astro'),
  settings: { dts: { keys: ['dts', '*.dts'], defaults: [] } },
  autoImports: {
    lists: [{ kind, marker, paths: [list, `src/${list}`, `types/${list}`, `**/${list}`, '<dts>'] }],
    howToGenerate: `Turn on the dts option of ${name}, and commit its list or build before the tests.`,
  },
})

export const FRAMEWORKS: readonly Framework[] = [
  {
    name: 'Next',
    packages: ['next'],
    config: configNamed('next'),
    settings: {
      app: { defaults: ['app', 'src/app'] },
      pages: { defaults: ['pages', 'src/pages'] },
      extension: { keys: ['pageExtensions'], defaults: [ROUTE_MODULE] },
    },
    entries: [
      '<app>/**/{page,layout,template,default,route,loading,error,not-found,forbidden,unauthorized,sitemap}.<extension>',
      '<app>/**/{global-error,global-not-found}.<extension>',
      '<app>/**/{icon,apple-icon,opengraph-image,twitter-image}{,[0-9]}.<extension>',
      '<app>/{robots,manifest}.<extension>',
      '!<app>/**/_*/**',
      '<pages>/**/*.<extension>',
      '{,src/}{middleware,proxy,instrumentation}.<extension>',
      `{,src/}{instrumentation-client,mdx-components}.${SCRIPT}`,
    ],
    supplies: ['server-only', 'client-only', 'styled-jsx'],
  },
  { name: 'next-intl', packages: ['next-intl'], entries: [`{,src/}i18n/request.${ROUTE_MODULE}`] },
  {
    name: 'Nuxt',
    packages: ['nuxt'],
    config: configNamed('nuxt'),
    settings: {
      // Nuxt 3 can have an `app` folder too, beside its sources.
      app: { keys: ['srcDir'], defaults: ['app', '.'], usesAllDefaults: true },
      server: { keys: ['serverDir'], defaults: ['server'] },
      build: { keys: ['buildDir'], defaults: ['.nuxt'] },
    },
    entries: [
      ...nuxtEntries('<app>', '<server>'),
      ...nuxtEntries('<app>', '<app>/<server>'),
      ...nuxtEntries('layers/*{,/app}', 'layers/*/server'),
      `{,layers/*/}modules/{*,*/index}.${SCRIPT}`,
      '{,layers/*/}modules/*/runtime/**',
    ],
    supplies: ['vue', 'vue-router', 'h3', 'nitropack', 'ofetch'],
    autoImports: {
      lists: [
        { kind: 'names', module: '#imports', paths: ['<build>/imports.d.ts', '<build>/types/imports.d.ts'] },
        {
          kind: 'tags',
          module: '#components',
          paths: ['<build>/components.d.ts', '<build>/types/components.d.ts'],
        },
        {
          kind: 'names',
          module: '#imports',
          paths: ['<build>/types/nitro-imports.d.ts'],
          folders: ['<server>', '<app>/<server>', 'layers/*/server'],
        },
      ],
      howToGenerate: 'Run `nuxt prepare` before the tests.',
    },
  },
  unplugin('unplugin-auto-import', 'names', 'auto-imports.d.ts', /\bdeclare global\b/),
  unplugin('unplugin-vue-components', 'tags', 'components.d.ts', /\bGlobalComponents\b/),
  {
    name: 'file-based Vue routes',
    packages: ['unplugin-vue-router', 'vite-plugin-pages'],
    entries: ['src/pages/**/*.vue'],
  },
  {
    name: 'Vue layouts',
    packages: ['vite-plugin-vue-layouts', 'vite-plugin-vue-layouts-next'],
    entries: ['src/layouts/**/*.vue'],
  },
  {
    name: 'SvelteKit',
    packages: ['@sveltejs/kit'],
    config: configNamed('svelte'),
    settings: {
      src: { keys: ['kit.files.src'], defaults: ['src'] },
      routes: { keys: ['kit.files.routes'], defaults: ['<src>/routes'] },
      params: { keys: ['kit.files.params'], defaults: ['<src>/params'] },
      moved: { keys: ['kit.files.hooks.*', 'kit.files.serviceWorker'], defaults: [] },
    },
    entries: [
      '<routes>/**/+{page,layout,error,server}{,.server,@*}.{svelte,js,ts}',
      '<params>{,/*}.{js,ts}',
      '<src>/{hooks,hooks.server,hooks.client,instrumentation.server,service-worker}{,/index}.{js,ts}',
      '<moved>{,.js,.ts,/index.js,/index.ts}',
    ],
  },
  {
    ...ROUTER,
    name: 'React Router',
    packages: ['@react-router/dev', 'react-router', '@remix-run/dev', '@remix-run/react'],
    entries: [`<app>/{root,entry.client,entry.server,routes}.${SCRIPT}`],
    routeConfig: { path: `<app>/routes.${SCRIPT}`, conventions: ROUTE_CONVENTIONS },
  },
  ...ROUTE_CONVENTIONS,
  {
    name: 'Astro',
    packages: ['astro'],
    config: configNamed('astro'),
    settings: { src: { keys: ['srcDir'], defaults: ['src'] } },
    entries: [
      '<src>/pages/**/*.{astro,js,ts}',
      '!<src>/pages/**/{_*,_*/**}',
      `<src>/{middleware,actions}{,/index}.${SCRIPT}`,
      `<src>/{content.config,live.config,content/config}.${SCRIPT}`,
    ],
  },
  {
    name: 'Expo Router',
    packages: ['expo-router'],
    config: /^app\.json$/,
    settings: { app: { defaults: ['src/app', 'app'] } },
    entries: [`<app>/**/*.${ROUTE_MODULE}`],
  },
  {
    name: 'Expo',
    packages: ['expo'],
    config: /^app\.json$/,
    entries: [`App{,.ios,.android,.native,.web}.${ROUTE_MODULE}`],
  },
  {
    name: 'React Native',
    packages: ['react-native'],
    config: configNamed('metro'),
    entries: [`index{,.ios,.android,.native,.web}.${ROUTE_MODULE}`],
  },
  {
    name: 'NestJS',
    packages: ['@nestjs/core', '@nestjs/common', '@nestjs/cli'],
    config: /^\.?nest(?:-cli)?\.json$/,
    settings: {
      src: { keys: ['sourceRoot', 'projects.*.sourceRoot'], defaults: ['src'] },
      main: { keys: ['entryFile', 'projects.*.entryFile'], defaults: ['main'] },
    },
    entries: ['<src>/<main>.{js,ts}'],
  },
  {
    name: 'Docusaurus',
    packages: ['@docusaurus/core'],
    config: configNamed('docusaurus'),
    entries: [`src/{pages,theme}/**/*.${ROUTE_MODULE}`, '!src/pages/**/{_*,_*/**}', `sidebars*.${SCRIPT}`],
  },
  {
    name: 'TypeORM',
    packages: ['typeorm'],
    entries: ['src/**/{data-source,migration/*,migrations/*}.{js,ts}'],
  },
  { name: 'Prisma', packages: ['prisma'], entries: [`prisma/seed.${SCRIPT}`] },
  {
    name: 'ng-packagr',
    packages: ['ng-packagr'],
    config: /^ng-package\.json$/,
    settings: { main: { keys: ['lib.entryFile'], defaults: ['src/public_api.ts'] } },
    entries: ['<main>'],
  },
]

const SUPPLIERS = groupBy(
  FRAMEWORKS.flatMap((framework) => (framework.supplies ?? []).map((name) => ({ name, framework }))),
  ({ name }) => name,
)

/** The frameworks whose build supplies a package. */
export const suppliersOf = (name: string): Framework[] =>
  SUPPLIERS.get(name)?.map(({ framework }) => framework) ?? []
