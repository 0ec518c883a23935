// A clone to replay commits in. It shares the checkout's objects, and changes nothing there.
import { execFileSync } from 'node:child_process'
import { appendFileSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'

const IS_READ = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$|(?:^|\/)(?:package|[jt]sconfig[^/]*)\.json$/

export class Clone {
  head

  constructor(checkout, root) {
    this.root = root
    execFileSync('git', ['clone', '--quiet', '--shared', '--no-checkout', checkout, root])
    mkdirSync(join(root, '.git/info'), { recursive: true })
    appendFileSync(join(root, '.git/info/exclude'), '\n/node_modules\n')
  }

  git(args, input) {
    return execFileSync('git', args, { cwd: this.root, encoding: 'utf8', input, maxBuffer: Infinity }).trim()
  }

  /** Branch by branch from the oldest, each with the parent that it was written on. */
  lastCommits(count, merges) {
    const which = merges ? ['--first-parent'] : ['--no-merges']
    const lines = this.git(['log', ...which, '--min-parents=1', `-${count}`, '--format=%H %P%x09%s']).split(
      '\n',
    )
    const commits = lines.map((line) => {
      const [hash, parent] = line.split(/\s/)
      return { hash, parent, subject: line.slice(line.indexOf('\t') + 1) }
    })
    if (commits.length < count) throw new Error(`The checkout has only ${commits.length} such commits.`)
    const order = this.git(['rev-list', '--topo-order', 'HEAD']).split('\n')
    commits.sort((a, b) => order.indexOf(b.hash) - order.indexOf(a.hash))
    this.#fillGaps(commits.flatMap(({ hash, parent }) => [hash, parent]))
    return commits
  }

  /** A partial clone lacks large files. An empty one stands in, unless the spec would read it. */
  #fillGaps(hashes) {
    const objects = this.git(
      ['rev-list', '--objects', '--no-walk', '--missing=print', '--stdin'],
      hashes.join('\n'),
    )
    const missing = new Set(objects.match(/(?<=^\?)\w+/gm))
    if (missing.size === 0) return
    const changed = this.git(['diff-tree', '--stdin', '-r', '-m'], `${hashes.join('\n')}\n`)
    const listed = `${this.git(['ls-tree', '-r', hashes[1]])}\n${changed}`.split('\n')
    const needed = listed.find(
      (line) => IS_READ.test(line) && line.split(/\s/).some((each) => missing.has(each)),
    )
    if (needed) throw new Error(`The checkout lacks a version of ${needed.split('\t')[1]}.`)
    const empty = this.git(['hash-object', '-w', '--stdin'], '')
    this.git(
      ['update-ref', '--stdin'],
      [...missing].map((id) => `update refs/replace/${id} ${empty}\n`).join(''),
    )
  }

  /** As its author had it just before committing. */
  stage(hash) {
    this.git(['read-tree', '-u', '--reset', hash])
  }

  checkOut(hash) {
    this.stage(hash)
    this.git(['update-ref', '--no-deref', 'HEAD', hash])
    this.head = hash
  }
}
