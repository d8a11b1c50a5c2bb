import fc from 'fast-check'
import { DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { defaultStrings as strings } from '../../../react/strings.js'
import { GridColumn } from '../columns/grid-column.js'
import { cellWriter } from './cell-writer.js'

const decimals = fc
  .tuple(fc.constantFrom('', '-'), fc.stringMatching(/^\d{1,16}(\.\d{1,10})?$/))
  .map((parts) => parts.join(''))
const doubles = fc.oneof(
  fc.double(),
  decimals.map(Number),
  fc.integer().map((whole) => whole / 1000),
  fc.constantFrom(0, -0, 1e-4, 9.999999999999999e-5, 1e15, 999999999999999.9, 0.1 + 0.2),
)
const kinds = [
  [{ type: 'int32' }, fc.integer()],
  [{ type: 'byte' }, fc.nat(255)],
  [{ type: 'int64' }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)],
  [{ type: 'single' }, fc.float()],
  [{ type: 'double' }, doubles],
  [{ type: 'decimal' }, decimals],
  [{ type: 'decimal', scale: 0 }, decimals],
  [{ type: 'decimal', scale: 3 }, decimals],
]

test.each(['en-US', 'de-DE', 'sv-SE', 'he-IL', 'ar-EG', 'fa-IR', 'hi-IN-u-nu-deva'])(
  'a number without a format is copied with its exact text in %s',
  (locale) => {
    for (const [definition, values] of kinds) {
      const data = new DataTable('T', { columns: { N: definition } }).getColumn('N')
      const column = new GridColumn({ mappingName: 'N' }, data, { locale, strings })
      const write = cellWriter(column)
      fc.assert(
        fc.property(fc.option(values), (given) => {
          const value = given === null ? null : data.convert(given)
          expect(write(value)).toBe(column.exactTextOf(value))
        }),
        { seed: 8, numRuns: 300 },
      )
    }
  },
)
