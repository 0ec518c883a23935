import { Op, SELF, THIS, UNKNOWN, type FunctionTerm, type Term } from '../../../facts/loading'

/** A file's terms. Each name, member, parameter and module is listed once. */
export class TermTable {
  readonly list: Term[] = []
  readonly #names = new Map<string, number>()
  readonly #modules = new Map<number, number>()
  /** By the term that they belong to. */
  readonly #parts: (Map<string | number, number> | undefined)[] = []

  add(term: Term): number {
    return this.list.push(term) - 1
  }

  opOf(term: number): number | undefined {
    return term < 0 ? undefined : this.list[term]![0]
  }

  name(name: string): number {
    return this.#names.get(name) ?? this.#note(this.#names, name, [Op.name, name])
  }

  module(from: number): number {
    return this.#modules.get(from) ?? this.#note(this.#modules, from, [Op.module, from])
  }

  member(of: number, key: string): number {
    if (of < 0) return UNKNOWN
    const parts = (this.#parts[of] ??= new Map())
    return parts.get(key) ?? this.#note(parts, key, [Op.member, of, key])
  }

  parameter(of: number, index: number): number {
    const parts = (this.#parts[of] ??= new Map())
    this.mind(of, index)
    return parts.get(index) ?? this.#note(parts, index, [Op.parameter, of, index])
  }

  mind(of: number, index: number): void {
    const minds = (this.list[of] as FunctionTerm)[4]
    if (!minds.includes(index)) minds.push(index)
  }

  isThis(term: number): boolean {
    const found = term < 0 ? undefined : this.list[term]!
    return found?.[0] === Op.parameter && found[2] === THIS
  }

  /** Whether it is the file's own `exports`. */
  isExports(term: number): boolean {
    return term === this.#modules.get(SELF)
  }

  #note<K>(known: Map<K, number>, key: K, term: Term): number {
    const index = this.add(term)
    known.set(key, index)
    return index
  }
}
