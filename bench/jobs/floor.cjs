// The least that any tool with a cache must do. It is even told which folders to list.
const { readdirSync, readFileSync, statSync, writeSync } = require('node:fs')

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/

let count = 0
for (const folder of readFileSync(process.argv[2], 'utf8').split('\n')) {
  for (const name of readdirSync(folder)) if (SOURCE.test(name) && statSync(`${folder}/${name}`)) count++
}
writeSync(1, `${count}`)
