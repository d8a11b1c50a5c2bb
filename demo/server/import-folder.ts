import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, parse } from 'node:path'
import { DataSet } from 'rowbind'
import { readCsv } from 'rowbind/sheets'
import { schema } from '../schema.js'

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '')

/** Each table's file in a folder: `OrderDetails.csv`, in any case and with or without spaces. A table may have none. */
export function findFiles(folder: string): Map<string, string> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`There is no folder ${folder} to import.`)
  const files = readdirSync(folder).filter((file) => /\.csv$/i.test(file))
  const found = new Map<string, string>()
  for (const table of Object.keys(schema.tables)) {
    const [file, another] = files.filter(
      (candidate) => simplified(parse(candidate).name) === simplified(table),
    )
    if (another)
      throw new Error(`Both ${file} and ${another} in ${folder} could hold ${table}. Keep one of them.`)
    if (file) found.set(table, join(folder, file))
  }
  if (found.size > 0) return found
  throw new Error(
    `${folder} has none of ${Object.keys(schema.tables)
      .map((table) => `${table}.csv`)
      .join(', ')}.`,
  )
}

export function importFiles(files: ReadonlyMap<string, string>, say: (line: string) => void): DataSet {
  const data: DataSet = new DataSet(schema)
  for (const table of Object.values(data.tables)) {
    const file = files.get(table.name)
    if (!file) say(`There is no ${table.name}.csv, so that table stays empty.`)
    try {
      for (const warning of file ? readCsv(table, readFileSync(file)).warnings : [])
        say(`${file}: ${warning}`)
    } catch (cause) {
      throw new Error(`Nothing was imported. ${file}: ${(cause as Error).message}`, { cause })
    }
  }
  return data
}
