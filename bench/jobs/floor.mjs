// The least that any tool with a cache must do: list the files and stat each.
import { readdirSync, statSync } from 'node:fs'

let count = 0
const folders = ['src']
for (const folder of folders) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`
    if (entry.isDirectory()) folders.push(path)
    else if (statSync(path)) count++
  }
}
console.log(count)
