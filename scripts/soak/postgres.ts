import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'

const DEBIAN_HOME = '/usr/lib/postgresql'

function findPrograms(): string {
  const versions = existsSync(DEBIAN_HOME)
    ? readdirSync(DEBIAN_HOME).sort((a, b) => Number(b) - Number(a))
    : []
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => join(DEBIAN_HOME, version, 'bin')),
  ]
  const found = folders.find((folder) => existsSync(join(folder, 'initdb')))
  if (!found)
    throw new Error('This run needs PostgreSQL. Install it, or put the folder that holds initdb on PATH.')
  return found
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

/** Starts a throwaway cluster on loopback, which is stopped and deleted when this process exits. It gives its URL. */
export async function startPostgres(): Promise<string> {
  const programs = findPrograms()
  const folder = mkdtempSync(join(tmpdir(), 'rowbind-soak-'))
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']))
  const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined
  if (owner) chownSync(folder, owner.uid, owner.gid)
  const run = (program: string, ...parameters: string[]): unknown =>
    execFileSync(join(programs, program), ['-D', join(folder, 'data'), ...parameters], {
      ...owner,
      cwd: folder,
      stdio: 'pipe',
    })
  process.on('exit', () => {
    if (existsSync(join(folder, 'data', 'postmaster.pid'))) run('pg_ctl', 'stop', '-m', 'immediate')
    rmSync(folder, { recursive: true, force: true })
  })
  const port = await freePort()
  run('initdb', '-U', 'soak', '-A', 'trust', '-E', 'UTF8', '--no-sync')
  run(
    'pg_ctl',
    'start',
    '-w',
    '-l',
    'log',
    '-o',
    `-p ${port} -h 127.0.0.1 -c unix_socket_directories= -c fsync=off`,
  )
  return `postgres://soak@127.0.0.1:${port}/postgres`
}
