import { createHash, randomUUID } from 'node:crypto'
import { readdir, readFile, readlink, rm, stat, utimes, writeFile } from 'node:fs/promises'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { RowbindError } from '../../values/contract.js'

// Each opener leaves a claim and then looks for others. No file is ever taken over, so two cannot both win.
// A claim's name says everything, so it is never seen half written.
const CLAIM = /^rowbind-lock\.(\w+)\.(\d+)\.(\w+)\.[\w-]+$/
const HEARTBEAT = 5_000
const SILENCE = 30_000
const ATTEMPTS = 4

export const isClaim = (name: string): boolean => CLAIM.test(name)

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12)
const orEmpty = (reading: Promise<string>): Promise<string> => reading.catch(() => '')

/** Stands for the machine or container in which process ids have their meaning. */
async function thisPlace(): Promise<string> {
  return digest(hostname() + (await orEmpty(readlink('/proc/self/ns/pid'))))
}

/** Tells a process from a later one with the same id, where the system says enough. Undefined if it has ended. */
async function birthOf(pid: number): Promise<string | undefined> {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined
  }
  const fields = (await orEmpty(readFile(`/proc/${pid}/stat`, 'utf8'))).replace(/^.*\) /s, '').split(' ')
  if (fields[0] === 'Z') return undefined
  const boot = await orEmpty(readFile('/proc/sys/kernel/random/boot_id', 'utf8'))
  return fields[19] === undefined ? 'unknown' : digest(boot + fields[19])
}

/** Who holds a claim, or undefined if its process is gone. */
async function holderOf(folder: string, name: string): Promise<string | undefined> {
  const [, place, pid, birth] = CLAIM.exec(name)!
  if (place === (await thisPlace())) {
    const living = await birthOf(Number(pid))
    return living === birth || living === 'unknown' ? `process ${pid}` : undefined
  }
  const touched = await stat(join(folder, name)).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  )
  return Date.now() - touched < SILENCE ? 'a process in another machine or container' : undefined
}

async function findRival(folder: string, own: string): Promise<string | undefined> {
  for (const name of await readdir(folder)) {
    if (name === own || !isClaim(name)) continue
    const holder = await holderOf(folder, name)
    if (holder) return holder
    await rm(join(folder, name), { force: true })
  }
  return undefined
}

/** Keeps every other opener out of a folder, until the result is called or this process ends. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const name = [
    'rowbind-lock',
    await thisPlace(),
    process.pid,
    await birthOf(process.pid),
    randomUUID(),
  ].join('.')
  const path = join(folder, name)
  for (let attempt = 1; ; attempt++) {
    await writeFile(path, '')
    const rival = await findRival(folder, name)
    if (!rival) break
    await rm(path, { force: true })
    if (attempt === ATTEMPTS) {
      throw new RowbindError(
        'Unavailable',
        `The database in ${folder} is in use by ${rival}. Stop that, or choose another folder.`,
      )
    }
    // Two that arrive together both step back, so each tries again at a time of its own.
    await sleep(Math.random() * 100)
  }
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), HEARTBEAT).unref()
  return () => {
    clearInterval(heartbeat)
    return rm(path, { force: true })
  }
}
