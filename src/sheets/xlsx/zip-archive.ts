import { Inflate } from 'fflate'
import { RowbindError, sniffEncoding } from '../../values/contract.js'
import { FileError } from '../phrases.js'
import { checkSize } from '../sheet.js'

// fflate's own unzip trusts the sizes that an archive states and checks no CRC, so the directory is read here.

interface Entry {
  readonly isDeflated: boolean
  readonly crc: number
  readonly packedSize: number
  readonly size: number
  readonly offset: number
}

const END_OF_DIRECTORY = 0x06054b50
const ZIP64_LOCATOR = 0x07064b50
const DIRECTORY_ENTRY = 0x02014b50
const IN_ZIP64 = 0xffffffff
/** Deflate packs a thousand to one at best, so this bounds what one step unpacks. */
const CHUNK = 8192

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  return crc
})

/** A function of its own, so that the running value stays in a register. */
function addToCrc(crc: number, data: Uint8Array): number {
  for (let i = 0; i < data.length; i++) crc = CRC_TABLE[(crc ^ data[i]!) & 255]! ^ (crc >>> 8)
  return crc
}

export function damaged(why: string, cause?: unknown): RowbindError {
  return new FileError('Format', `The workbook is damaged: ${why}.`, (say) => say.damaged, { cause })
}

function readEntry(view: DataView, at: number): Entry {
  const sizes = [24, 20, 42].map((field) => view.getUint32(at + field, true))
  let extra = at + 46 + view.getUint16(at + 28, true)
  const end = extra + view.getUint16(at + 30, true)
  while (extra < end && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true)
  let wide = extra - 4
  const [size, packedSize, offset] = sizes.map((value) =>
    value === IN_ZIP64 ? Number(view.getBigUint64((wide += 8), true)) : value,
  ) as [number, number, number]
  const local = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true)
  return {
    isDeflated: view.getUint16(at + 10, true) !== 0,
    crc: view.getInt32(at + 16, true),
    size,
    packedSize,
    offset: local,
  }
}

function readDirectory(bytes: Uint8Array): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  let end = bytes.length - 22
  while (view.getUint32(end, true) !== END_OF_DIRECTORY) end--
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === ZIP64_LOCATOR
  let at = isZip64
    ? Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) + 48, true))
    : view.getUint32(end + 16, true)
  const entries = new Map<string, Entry>()
  const decoder = new TextDecoder()
  while (view.getUint32(at, true) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + view.getUint16(at + 28, true)
    entries.set(keyOf(decoder.decode(bytes.subarray(at + 46, nameEnd))), readEntry(view, at))
    at = nameEnd + view.getUint16(at + 30, true) + view.getUint16(at + 32, true)
  }
  return entries
}

const keyOf = (path: string): string => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase()

export class ZipArchive {
  private readonly entries: Map<string, Entry>

  constructor(private readonly bytes: Uint8Array) {
    checkSize(bytes.length)
    try {
      this.entries = readDirectory(bytes)
    } catch (cause) {
      if (cause instanceof RangeError)
        throw damaged('its list of parts is missing, as it is when a file is cut short', cause)
      throw cause
    }
    checkSize(
      [...this.entries.values()].reduce((sum, { size }) => sum + size, 0),
      'Unpacked, the workbook is',
    )
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path))
  }

  /** A part's text, a piece at a time, each with the share that has been read. */
  *text(path: string): Generator<[text: string, progress: number]> {
    const entry = this.entries.get(keyOf(path))
    if (!entry) throw damaged(`it has no ${path}`)
    const packed = this.bytes.subarray(entry.offset, entry.offset + entry.packedSize)
    let decoder: TextDecoder | undefined
    let text = ''
    let size = 0
    let crc = -1
    const take = (data: Uint8Array): void => {
      size += data.length
      crc = addToCrc(crc, data)
      if (size === 0) return
      decoder ??= new TextDecoder(sniffEncoding(data.subarray(0, 100)))
      text += decoder.decode(data, { stream: true })
    }
    const inflate = new Inflate(take)
    for (let at = 0; at < packed.length; at += CHUNK) {
      const chunk = packed.subarray(at, at + CHUNK)
      const isLast = at + CHUNK >= packed.length
      try {
        if (entry.isDeflated) inflate.push(chunk, isLast)
        else take(chunk)
      } catch (cause) {
        throw damaged(`${path} cannot be unpacked`, cause)
      }
      if (size > entry.size) throw damaged(`${path} is larger than it claims to be`)
      if (isLast && ~crc !== entry.crc) throw damaged(`${path} fails its checksum`)
      yield [text, size / entry.size]
      text = ''
    }
  }
}
