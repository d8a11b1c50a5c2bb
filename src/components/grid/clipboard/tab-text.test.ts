import fc from 'fast-check'
import { expect, test } from 'vitest'
import { guardFormula, runNow, unguardFormula } from '../../../values/contract.js'
import { joinTabLines, readTabText, writeTabCell } from './tab-text.js'

const awkward = fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', "'", '=', '-', ' ') })

test.each([
  ['1\r\n2\r\n3\r\n', [['1'], ['2'], ['3']]],
  ['1\n\n3', [['1'], [''], ['3']]],
  ['a\t\r\n', [['a', '']]],
  ['a\t', [['a', '']]],
  ['"two\nlines"\t"say ""hi"""', [['two\nlines', 'say "hi"']]],
  ['5" nails\t"Best" tea\t"open', [['5" nails', '"Best" tea', '"open']]],
])('reads %j', (text, cells) => {
  expect(runNow(readTabText(text))).toEqual(cells)
})

test('whatever is copied is pasted back unchanged, and none of it starts as a formula', () => {
  fc.assert(
    fc.property(fc.array(fc.array(awkward, { minLength: 1 }), { minLength: 1 }), (rows) => {
      const read = runNow(
        readTabText(joinTabLines(rows.map((row) => row.map(guardFormula).map(writeTabCell).join('\t')))),
      )
      expect(read.flat().filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([])
      expect(read.map((row) => row.map(unguardFormula))).toEqual(rows)
    }),
    { seed: 5, numRuns: 500 },
  )
})
