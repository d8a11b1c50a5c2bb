import { expect, test } from 'vitest'
import { decodeText } from './decode-text.js'

const text = 'name;price\r\nCafé “Ünï”;5 €'
const utf16 = (value: string) => Buffer.from(value, 'utf16le')

test.each([
  ['utf-8', Buffer.from(text)],
  ['utf-8', Buffer.from('\ufeff' + text)],
  ['utf-16le', utf16(text)],
  ['utf-16le', utf16('\ufeff' + text)],
  ['utf-16be', utf16(text).swap16()],
  ['utf-16be', utf16('\ufeff' + text).swap16()],
])('recognises %s', (encoding, bytes) => {
  expect(decodeText(bytes)).toEqual({ text, encoding, certain: true })
})

test('guesses Windows-1252 for bytes that are not UTF-8, and says so', () => {
  expect(decodeText(Uint8Array.of(0x80, 0x93, 0xe9, 0x9f))).toEqual({
    text: '€“éŸ',
    encoding: 'windows-1252',
    certain: false,
  })
})

test('follows a declared code page, unless the bytes contradict it', () => {
  expect(decodeText(Uint8Array.of(0xc4, 0xe0), 'windows-1251').text).toBe('Да')
  expect(decodeText(Buffer.from('\ufeffé'), 'windows-1251').text).toBe('é')
  expect(decodeText(Buffer.from('<é/>'), 'utf-16').text).toBe('<é/>')
})

test('names the line of a stray byte in UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('Müller\nCafé '), Uint8Array.of(0xeb)])
  expect(() => decodeText(bytes)).toThrow(/line 2 has a byte/)
})

test('refuses an unknown encoding and damaged Unicode', () => {
  expect(() => decodeText(Uint8Array.of(65), 'klingon')).toThrow(/"klingon" is not supported/)
  expect(() => decodeText(Uint8Array.of(0xef, 0xbb, 0xbf, 0xff))).toThrow(/not valid utf-8/)
})
