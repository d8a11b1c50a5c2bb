import { CHOSEN_KEYS, PARENTS, type Rows, TABLES } from './depot.js'

/** Stands for a parent that is not loaded. */
export const UNKNOWN = '(unknown)'

/**
 * What a person would say is in some rows, with no generated key in it: `job1/Name`, `job1/parent` as the parent's
 * tag, and `job1/exists` as the number of rows that have the tag.
 */
export type Picture = Map<string, unknown>

export const tagIn = (cell: string) => cell.slice(0, cell.indexOf('/'))
export const fieldIn = (cell: string) => cell.slice(cell.indexOf('/') + 1)

export function pictureOf(rows: Rows): Picture {
  const picture: Picture = new Map()
  for (const table of TABLES) {
    const [column, parents, key] = PARENTS[table] ?? []
    const chosen = CHOSEN_KEYS[table]
    for (const row of rows[table]) {
      const set = (field: string, value: unknown) => picture.set(`${row.Tag}/${field}`, value)
      set('exists', Number(picture.get(`${row.Tag}/exists`) ?? 0) + 1)
      for (const field of ['Name', 'Note', ...(chosen ? [chosen] : [])]) set(field, row[field])
      if (!column) continue
      const parent = rows[parents!].find((other) => other[key!] === row[column])
      set('parent', row[column] === null ? null : (parent?.Tag ?? UNKNOWN))
    }
  }
  return picture
}

export function cellsThatDiffer(a: Picture, b: Picture): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((cell) => a.get(cell) !== b.get(cell))
}
