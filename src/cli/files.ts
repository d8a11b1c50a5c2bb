import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createReadStream, type Stats } from 'node:fs'
import { chmod, mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { checkSize } from '../sheets/contract.js'
import { RowbindError } from '../values/contract.js'
import { type Terminal, UsageError } from './terminal.js'

/** Bytes, or text in pieces so that it need not all be in memory. */
export type Content = Uint8Array | Iterable<string>

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has it open',
}
const BLOCK_LENGTH = 1 << 16

function fileError(verb: string, path: string, error: unknown): unknown {
  const { syscall, code = '', message } = error as NodeJS.ErrnoException
  return syscall
    ? new RowbindError('Argument', `Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`)
    : error
}

export const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined)

export async function readAll(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of stream) {
    checkSize((size += chunk.length), 'The input is')
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** `-` is standard input. A file that is too large is refused before it is read. */
export async function readInput(path: string, { stdin }: Terminal): Promise<Uint8Array> {
  if (path === '-') return readAll(stdin)
  if (path.includes('://'))
    throw new UsageError('Expected a file and not a URL. Download it first, or pipe it in as -.')
  try {
    const stats = await stat(path)
    checkSize(stats.size, `${path} is`)
    return await (stats.isFile() ? readFile(path) : readAll(createReadStream(path)))
  } catch (error) {
    throw fileError('read', path, error)
  }
}

export async function refuseOverwriting(
  output: string | undefined,
  ...inputs: (string | undefined)[]
): Promise<void> {
  const target = output === undefined ? undefined : await statOf(output)
  for (const input of inputs) {
    const source = input === undefined || !target?.isFile() ? undefined : await statOf(input)
    if (source && source.ino === target!.ino && source.dev === target!.dev)
      throw new UsageError(`The output would overwrite the input ${input}.`)
  }
}

function* blocksOf(content: Content): Generator<string | Uint8Array> {
  if (content instanceof Uint8Array) return yield content
  let block = ''
  for (const piece of content) {
    block += piece
    if (block.length < BLOCK_LENGTH) continue
    yield block
    block = ''
  }
  yield block
}

/** The file is complete or as it was, never a part: the result is written beside it and then takes its place. */
async function replaceFile(path: string, content: Content): Promise<void> {
  const existing = await statOf(path)
  if (existing && !existing.isFile()) return writeFile(path, blocksOf(content))
  const target = existing ? await realpath(path) : path
  await mkdir(dirname(target), { recursive: true })
  const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.tmp`)
  try {
    await writeFile(draft, blocksOf(content), { flag: 'wx', mode: existing?.mode })
    if (existing) await chmod(draft, existing.mode)
    await rename(draft, target)
  } finally {
    await rm(draft, { force: true })
  }
}

export function writeFileWhole(path: string, content: Content): Promise<void> {
  return replaceFile(path, content).catch((error: unknown) => Promise.reject(fileError('write', path, error)))
}

export async function writeOutput(
  path: string | undefined,
  content: Content,
  { stdout }: Terminal,
): Promise<void> {
  if (path !== undefined && path !== '-') return writeFileWhole(path, content)
  for (const block of blocksOf(content)) if (!stdout.write(block)) await once(stdout, 'drain')
}
