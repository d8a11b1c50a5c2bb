import type { Writable } from 'node:stream'

/** The streams that a command talks through. */
export interface Terminal {
  readonly stdin: AsyncIterable<Uint8Array>
  readonly stdout: Writable & { readonly isTTY?: boolean }
  readonly stderr: Writable
  /** For a command that runs until it is stopped. */
  on?(signal: NodeJS.Signals, listener: () => void): unknown
  off?(signal: NodeJS.Signals, listener: () => void): unknown
}

export type Warn = (message: string) => void

/** The command line itself is wrong, so nothing was tried. */
export class UsageError extends Error {}

/** Messages quote files, whose text must neither break the line nor steer the terminal. */
export function oneLine(message: string): string {
  return message
    .replace(/[\r\n\t\u2028\u2029]+/g, ' ')
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')
    .trim()
}
