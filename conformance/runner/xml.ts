import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DataSet } from 'rowbind'
import {
  readXml,
  readXmlSchema,
  writeXml,
  writeXmlSchema,
  type XmlReadMode,
  type XmlWriteMode,
} from 'rowbind/xml'
import { answer, difference } from './recorded.js'
import { dumpDataSet, inNameOrder } from './xml-dump.js'
import { dataTree } from './xml-tree.js'

interface Step {
  op: 'readXmlSchema' | 'readXml' | 'readSoap'
  file: string
  mode?: XmlReadMode
  rewrite?: XmlWriteMode | 'schema'
}

/** One line of conformance/xml. Without `expected`, the dump is in `ID.expected.json`. */
export interface XmlCase {
  id: string
  steps: Step[]
  expected?: Record<string, unknown>
}

/** The zone in which the cases were recorded. */
const timeZone = 'UTC'

function applySteps(steps: Step[], directory: string): DataSet {
  const dataSet = new DataSet()
  for (const { op, file, mode } of steps) {
    const bytes = readFileSync(join(directory, file))
    if (op === 'readXmlSchema') readXmlSchema(dataSet, bytes, { timeZone })
    else if (op === 'readXml' || op === 'readSoap') readXml(dataSet, bytes, { mode, timeZone })
    else throw new Error(`unknown op '${String(op)}'`)
  }
  return dataSet
}

/** Gives null for a pass, and otherwise the difference. */
export function runXmlCase({ id, steps, expected }: XmlCase, directory: string): string | null {
  expected ??= JSON.parse(readFileSync(join(directory, `${id}.expected.json`), 'utf8')) as Record<
    string,
    unknown
  >
  const dataSet = answer(() => applySteps(steps, directory))
  if (!(dataSet instanceof DataSet)) return difference(dataSet, expected)
  const dump = dumpDataSet(dataSet)
  const found = difference(dump, inNameOrder(expected))
  if (found) return found

  for (const { file, rewrite } of steps) {
    if (!rewrite) continue
    const written =
      rewrite === 'schema'
        ? writeXmlSchema(dataSet, { timeZone })
        : writeXml(dataSet, { mode: rewrite, timeZone })
    const fault =
      (rewrite === 'schema' || rewrite === 'writeSchema'
        ? difference(schemaIn(written), dump.schema)
        : null) ??
      (rewrite === 'schema'
        ? null
        : difference(dataTree(written), dataTree(readFileSync(join(directory, file), 'utf8'))))
    if (fault) return `writing ${file}: ${fault}`
  }
  return null
}

function schemaIn(xml: string): unknown {
  const dataSet = new DataSet()
  readXmlSchema(dataSet, xml, { timeZone })
  return dumpDataSet(dataSet).schema
}
