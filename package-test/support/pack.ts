import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkout, npm, outputOf } from './run.js'

function packInto(folder: string): string {
  outputOf(
    npm(checkout, ['pack', '--ignore-scripts=false', '--loglevel=error', '--pack-destination', folder]),
  )
  return join(folder, readdirSync(folder)[0]!)
}

/**
 * Makes the folder for the applications, and builds and packs the tarball that they install. With INSTALL_FROM=git
 * they install the last commit by its git URL instead.
 */
export default function pack(): () => void {
  const { INSTALL_FROM = 'tarball' } = process.env
  if (INSTALL_FROM !== 'tarball' && INSTALL_FROM !== 'git')
    throw new Error(`INSTALL_FROM is ${INSTALL_FROM}, but must be tarball or git.`)

  const folder = mkdtempSync(join(tmpdir(), 'rowbind-package-'))
  const remove = () => rmSync(folder, { recursive: true, force: true })
  process.env.PACKAGE_FOLDER = folder
  try {
    process.env.PACKAGE_SOURCE = INSTALL_FROM === 'git' ? `git+${pathToFileURL(checkout)}` : packInto(folder)
  } catch (error) {
    remove()
    throw error
  }
  return remove
}
