import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const BENCH = fileURLToPath(new URL('..', import.meta.url))
export const ROOT = join(BENCH, '..')
/** The package is built to where an application would have it installed. */
export const PACKAGE = join(BENCH, 'node_modules', 'rowbind')
export const CACHE = join(BENCH, 'node_modules', '.cache')

export const dataFile = (size: number, distinct = false): string =>
  join(CACHE, `lines-${size}${distinct ? '-distinct' : ''}.json`)
