import { toBase64 } from '../../values/contract.js'

/** How a file of each kind starts, read as Latin-1. */
const SIGNATURES: readonly (readonly [type: string, start: RegExp])[] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/avif', /^.{4}ftyp.{0,32}avi[fs]/s],
  ['image/bmp', /^BM.{4}\0{4}/s],
  ['image/svg+xml', /^(?:\xef\xbb\xbf)?\s*(?=<)(?!<html|<!doctype html).*?(?<!\w)<svg[\s>]/is],
]
const SNIFFED = 2048
/** Access puts this many bytes before a bitmap, and databases that came from it still have them. */
const OLE_HEADER = 78

export const PICTURE_TYPES = /* @__PURE__ */ SIGNATURES.map(([type]) => type)

/** What bytes are, by their content. A file's name and its declared type may say anything. */
export function pictureType(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED))
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0]
}

/**
 * An address for an `<img>`, which runs no script. It is not a `blob:` one, since an SVG that is opened from that in a tab
 * of its own would run its script with the rights of the page.
 */
export function pictureAddress(stored: Uint8Array): string | undefined {
  const bytes = stored[0] === 0x15 && stored[1] === 0x1c ? stored.subarray(OLE_HEADER) : stored
  const type = pictureType(bytes)
  return type && `data:${type};base64,${toBase64(bytes)}`
}

/** Such as `1.5 MB`. It rounds up, so that a size past a limit never reads as the limit. */
export function sizeText(bytes: number, locale: string): string {
  const [unit, size] = bytes >= 1e6 ? ['megabyte', 1e6] : bytes >= 1e3 ? ['kilobyte', 1e3] : ['byte', 1]
  const unitDisplay = size === 1 ? 'long' : 'short'
  return (Math.ceil((bytes * 10) / size) / 10).toLocaleString(locale, { style: 'unit', unit, unitDisplay })
}
