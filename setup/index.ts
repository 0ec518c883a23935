// The main entry. It carries the matchers' types, so that a spec which imports from it needs no tsconfig entry.
import './runner-types'

export * from '../src/index'
