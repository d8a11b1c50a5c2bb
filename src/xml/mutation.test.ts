import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DataSet } from '../data/data-set.js'
import { RowbindError } from '../values/errors.js'
import { readXml, writeXml, writeXmlSchema } from './index.js'
import { mutations } from './testing/mutate.js'

const load = (file) => readFileSync(new URL(`../../conformance/xml/${file}`, import.meta.url), 'utf8')
const cases = ['cases.jsonl', 'found.jsonl']
  .flatMap((file) => load(file).trim().split('\n'))
  .map((line) => JSON.parse(line).steps.map(({ file, mode }) => ({ text: load(file), mode })))

test('a damaged document is read and can be written, or is refused and changes nothing', () => {
  const outcomes = { read: 0, refused: 0 }
  fc.assert(
    fc.property(fc.noBias(fc.constantFrom(...cases)), fc.nat(), mutations, (steps, chosen, mutate) => {
      const ds = new DataSet()
      for (const [i, { text, mode }] of steps.entries()) {
        const before = JSON.stringify(ds)
        try {
          readXml(ds, i === chosen % steps.length ? mutate(text) : text, { mode })
        } catch (error) {
          if (!(error instanceof RowbindError)) throw error
          expect(JSON.stringify(ds)).toBe(before)
          return void outcomes.refused++
        }
      }
      outcomes.read++
      const back = new DataSet()
      readXml(back, writeXmlSchema(ds))
      readXml(back, writeXml(ds, { mode: 'diffGram' }))
      for (const { name, rows } of Object.values(ds.tables))
        expect(back.getTable(name).rows.count).toBe(rows.count)
    }),
    {
      seed: Number(process.env.XML_SEED ?? 1),
      numRuns: Number(process.env.XML_RUNS ?? 600),
      endOnFailure: true,
    },
  )
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100)
}, 600_000)
