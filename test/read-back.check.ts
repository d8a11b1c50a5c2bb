// ADO.NET reads what rowbind writes. `npm run test:dotnet` runs it, since it needs the .NET SDK.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { writeXml, writeXmlSchema } from 'rowbind/xml'
import { expect, onTestFinished, test } from 'vitest'
import { runDirectory } from '../conformance/runner/run-directory.js'
import { dataSets } from '../src/xml/testing/data-sets.js'

const COUNT = 300

/** A single such as 2307982.25 has two shortest spellings, and .NET and JavaScript each choose another. */
function isSameSingle(failure) {
  const [, theirs, ours] = /expected (\d+\.\d*2), got (\d+\.\d*3)$/.exec(failure) ?? []
  return Math.fround(theirs) === Math.fround(ours)
}

// write-xml.test.ts shows that rowbind reads such files back whole, so agreeing with it is enough.
test('ADO.NET reads a written schema and DiffGram as rowbind does', { timeout: 600_000 }, async () => {
  const root = mkdtempSync(join(tmpdir(), 'rowbind-read-back-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  const write = (name, text) => (writeFileSync(join(root, 'xml', name), text), name)
  mkdirSync(join(root, 'xml'))
  const cases = fc.sample(dataSets, { seed: 7, numRuns: COUNT }).map((ds, id) => ({
    id: `written-${id}`,
    steps: [
      { op: 'readXmlSchema', file: write(`${id}.xsd`, writeXmlSchema(ds)) },
      { op: 'readXml', file: write(`${id}.xml`, writeXml(ds, { mode: 'diffGram' })) },
    ],
  }))
  const path = join(root, 'xml', write('cases.jsonl', cases.map((each) => JSON.stringify(each)).join('\n')))
  const oracle = join(import.meta.dirname, '../conformance/oracle/dotnet/run')
  writeFileSync(path, execFileSync(oracle, ['xml', path], { maxBuffer: Infinity }))
  const { passed, failures } = await runDirectory(join(root, 'xml'))
  expect([passed + failures.length, failures.filter((failure) => !isSameSingle(failure))]).toEqual([
    COUNT,
    [],
  ])
})
