// What a file's code does while it loads.

export type LoadingFacts = unknown[]
