// Runs ESLint for the peers that are ESLint plugins.
import { relative } from 'node:path'

/** What one flat config reports in the working directory. `require` finds ESLint and its parser. */
export async function lint(require, config, patterns = ['**/src/**/*.ts'], ignorePatterns = null) {
  const { ESLint } = require('eslint')
  const eslint = new ESLint({
    overrideConfigFile: true,
    allowInlineConfig: false,
    ignorePatterns,
    overrideConfig: {
      files: ['**/*.{ts,tsx,js,jsx,mjs,cjs,mts}'],
      languageOptions: { parser: require('@typescript-eslint/parser') },
      ...config,
    },
  })
  return (await eslint.lintFiles(patterns)).flatMap(({ filePath, messages }) =>
    messages.map((each) => {
      if (each.fatal) throw new Error(`${filePath}: ${each.message}`)
      return { file: relative('.', filePath), ...each }
    }),
  )
}
