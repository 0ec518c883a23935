import { Exit, type Command } from '../shared/command'

export const report: Command = { help: '', run: () => Exit.error }
