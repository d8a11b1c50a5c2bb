#!/usr/bin/env node
import process from 'node:process'
import { run } from './run.js'

// A reader that has seen enough, as `head` has, is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`rowbind: Cannot write the result: ${error.message}\n`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

process.exitCode = await run(process.argv.slice(2), process)
