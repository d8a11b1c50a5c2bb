import { FileError } from './phrases.js'

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean =>
  start.every((byte, i) => bytes[i] === byte)

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b, 3, 4)

/** Encrypted workbooks share their container with those of Excel 97. */
export function refuseOldWorkbook(bytes: Uint8Array): void {
  if (!startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) return
  throw new FileError(
    'Format',
    'This is an .xls workbook or one with a password. Save it as .xlsx or CSV, without a password.',
    (say) => say.notSpreadsheet,
  )
}
