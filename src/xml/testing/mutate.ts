import fc from 'fast-check'

const PIECES = [
  '<',
  '>',
  '&',
  '"',
  '/',
  ':',
  '\0',
  '-1',
  '1e999',
  '9'.repeat(40),
  '__proto__',
  'xs:',
  '&#x110000;',
  '<![CDATA[',
  '<!--',
  'unbounded',
  'true',
  '',
]

/** Most edits keep a document well formed, so that they reach past the parser. */
const EDITS = [
  (text, a, b) =>
    text.slice(0, a % text.length) + PIECES[b % PIECES.length] + text.slice((a % text.length) + (b % 3)),
  (text, a) => text.slice(0, a % text.length),
  swap(/(?<==")[^"]*(?=")/g),
  swap(/(?<=>)[^<\n]+(?=<)/g),
  swap(/ [\w:]+="[^"]*"/g),
  swap(/<[^<>]*\/>|<([\w:]+)[^<>]*>[^<>]*<\/\1>/g),
  swap(/<([\w:]+)[^<>]*>(?=\s*<)[^]*?<\/\1>/g),
]

function swap(pattern) {
  return (text, a, b) => {
    const found = [...text.matchAll(pattern)]
    if (found.length === 0) return text
    const { index, 0: old } = found[a % found.length]
    const other = found[b % found.length][0]
    return (
      text.slice(0, index) +
      [other, other, old + other, PIECES[a % PIECES.length], ''][b % 5] +
      text.slice(index + old.length)
    )
  }
}

export const mutations = fc
  .array(fc.tuple(fc.nat(EDITS.length - 1), fc.noBias(fc.nat()), fc.noBias(fc.nat())), {
    minLength: 1,
    maxLength: 3,
  })
  .map((edits) => (text) => edits.reduce((result, [kind, a, b]) => EDITS[kind](result, a, b), text))
