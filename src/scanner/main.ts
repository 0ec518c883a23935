// The scanner is the process that finds, parses and resolves a project's files. A test worker starts it
// (loader/scan/), sends it jobs, and gets back a snapshot or a patch.
//
// update.ts decides how much a job must do. A full scan (build.ts) lists the files (discover/), parses them (parse/),
// and resolves their imports (link/ and resolve/). All but the parsing reads the disk through disk/, which records
// each query, so that the cache can tell when the snapshot is outdated.
//
// This file imports the rest dynamically, so that it can explain a native parser that fails to load.
import { FrameKind } from '../facts/frames'
import { messageOf } from '../support/errors'
import { jobs, send } from './channel'

async function refuseAll(error: unknown): Promise<void> {
  if (!/native binding/.test(messageOf(error))) throw error
  const reason =
    `The parser, oxc-parser, has no build for this system (${process.platform}, ${process.arch}) in node_modules. ` +
    'That happens where node_modules comes from another system, as through a Docker volume or WSL, or was installed ' +
    'without optional dependencies. Delete node_modules, and install again on this system.'
  for await (const _ of jobs()) await send({ kind: FrameKind.refusal, body: Buffer.from(reason) })
}

void import('./serve').catch(refuseAll)
