import { Exit, type Command } from '../shared/command'

export const cycles: Command = { help: '', run: () => Exit.error }
