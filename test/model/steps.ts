import fc from 'fast-check'
import { takeBack } from '../../src/components/status/list-changes.js'
import { CHOSEN_KEYS, PARENTS, type Table, TABLES, tagged } from './depot.js'
import { type Fault, FAULTS } from './line.js'
import type { Habits, Page } from './page.js'

/** What an edit works with. */
interface Hand {
  readonly page: Page
  readonly table: Table
  /** These choose the row, and its parent or its value. */
  readonly first: number
  readonly second: number
  /** No other step has this number. */
  readonly stamp: number
  readonly mayChangeKeys: boolean
}

function pick(page: Page, table: Table, number: number) {
  const rows = page.rowsOf(table)
  return rows[number % rows.length]
}

/** Half of the keys come from a few, so that users choose the same ones. */
function chosenKey({ table, second, stamp }: Hand) {
  if (table === 'Teams') return second % 2 ? `K${stamp}` : 'ABC'[second % 3]
  return second % 2 ? stamp : 1 + (second % 3)
}

/** What users do to their rows. Each says what it did, for the story of a run that fails. */
export const EDITS = {
  change({ page, table, first, second, stamp }: Hand) {
    const [row, column] = [pick(page, table, first), second % 2 ? 'Name' : 'Note']
    row?.set(column, `text ${stamp}`)
    return row && `${row.get('Tag')}/${column} = text ${stamp}`
  },
  type({ page, stamp }: Hand) {
    if (page.jobs.current) page.box.setText(`text ${stamp}`)
    return page.jobs.current && `${page.jobs.current.Tag}/Name = text ${stamp}`
  },
  add(hand: Hand) {
    const { page, table, first, stamp } = hand
    const [column, parents, key] = PARENTS[table] ?? []
    const parent = parents && pick(page, parents, first)
    if (table === 'Tasks' && !parent) return undefined
    const chosen = CHOSEN_KEYS[table]
    const keys = {
      ...(column && { [column]: parent?.get(key!) ?? null }),
      ...(chosen && { [chosen]: chosenKey(hand) }),
    }
    page.set.getTable(table as string).add({ ...keys, ...tagged(`new${stamp}`) })
    return `${table} new${stamp} ${JSON.stringify(keys)}`
  },
  duplicate({ page: { jobs }, stamp }: Hand) {
    // With nothing to load, the copy is there at once.
    if (jobs.current) jobs.duplicate({ values: tagged(`new${stamp}`) }).catch(() => {})
    return jobs.current?.Tag
  },
  remove({ page, table, first }: Hand) {
    const row = pick(page, table, first)
    const tag = row?.get('Tag')
    row?.delete()
    return tag
  },
  move({ page, table, first, second, mayChangeKeys }: Hand) {
    const [column, parents, key] = PARENTS[table] ?? PARENTS.Jobs!
    const [row, parent] = [pick(page, PARENTS[table] ? table : 'Jobs', first), pick(page, parents, second)]
    if (!row || !parent || row === parent || (table === 'Tasks' && !mayChangeKeys)) return undefined
    row.set(column, parent.get(key))
    return `${row.get('Tag')} to ${parent.get('Tag')}`
  },
  rekey(hand: Hand) {
    const table = hand.table === 'Tasks' || hand.table === 'Jobs' ? 'Tasks' : 'Teams'
    const [row, key] = [pick(hand.page, table, hand.first), chosenKey({ ...hand, table })]
    if (!row || !hand.mayChangeKeys) return undefined
    row.set(CHOSEN_KEYS[table]!, key)
    return `${row.get('Tag')} to ${key}`
  },
  /** By `rejectChanges`, or by "Put back" in the list of unsaved changes, which has the deleted rows too. */
  reject({ page, table, first, second }: Hand) {
    const unsaved = [...page.set.getTable(table as string).rows].filter((row) => row.rowState !== 'unchanged')
    const row = second % 2 ? unsaved[first % unsaved.length] : pick(page, table, first)
    const tag = row?.get('Tag', row.rowState === 'deleted' ? 'original' : 'default')
    if (row && second % 2) takeBack(row)
    else row?.rejectChanges()
    return tag
  },
  rejectAll: ({ page }: Hand) => page.set.rejectChanges(),
  undo: ({ page }: Hand) => page.history.undo(),
  redo: ({ page }: Hand) => page.history.redo(),
  go: ({ page: { jobs }, first }: Hand) =>
    jobs.count > 0 && jobs.moveTo(first % jobs.count) && jobs.current?.Tag,
} satisfies Record<string, (hand: Hand) => unknown>

export type Action = keyof typeof EDITS | 'refresh' | 'fill' | 'deliver' | 'resolve' | 'reload' | 'command'

const WEIGHTS: Record<Action, number> = {
  ...{
    change: 8,
    type: 2,
    add: 7,
    duplicate: 1,
    remove: 3,
    move: 2,
    rekey: 2,
    reject: 1,
    rejectAll: 1,
    undo: 5,
    redo: 2,
    go: 2,
  },
  ...{ refresh: 1, fill: 1, deliver: 3, resolve: 4, reload: 1, command: 2 },
}

export interface Step {
  readonly user: 0 | 1
  readonly action: Action
  readonly table: Table
  readonly first: number
  readonly second: number
  /** Whether the user saves after it, and what then becomes of the request. */
  readonly save: 'no' | 'sound' | Fault
  /** Whether that save takes only the step's table, or only one of its rows with the row's descendants. */
  readonly part?: 'all' | 'table' | 'row'
  /** Whether they deal with that save's conflicts and refusals at once. */
  readonly answers?: boolean
}

export interface Run {
  readonly habits: readonly [Habits, Habits]
  /** Whether the first user takes every step, so that any clash or refusal is a fault. */
  readonly isAlone: boolean
  /** How the conflicts that are left at the end are resolved. */
  readonly side: 'mine' | 'theirs'
  readonly steps: readonly Step[]
}

function weighted<T extends string>(weights: Partial<Record<T, number>>) {
  return fc.constantFrom(
    ...Object.entries(weights).flatMap(([name, count]) => Array<T>(count as number).fill(name as T)),
  )
}

/** A `busy` run is longer, and has more edits and saves between its other steps. */
export function runs(pace: 'short' | 'busy' = 'short'): fc.Arbitrary<Run> {
  const isBusy = pace === 'busy'
  const habits = fc.record({
    isLive: fc.nat(isBusy ? 5 : 1).map((number) => number === 0),
    loads: weighted<Habits['loads']>({ all: 4, details: 1, remote: 1 }),
  })
  const step = fc.record({
    user: fc.constantFrom(0 as const, 1 as const),
    action: weighted(isBusy ? { ...WEIGHTS, change: 50, type: 8, add: 14, remove: 5 } : WEIGHTS),
    table: fc.constantFrom(...TABLES),
    first: fc.nat(11),
    second: fc.nat(11),
    part: weighted<NonNullable<Step['part']>>({ all: 4, table: 1, row: 1 }),
    answers: fc.constantFrom(false, true, true),
    save: weighted<Step['save']>({
      no: 12,
      sound: isBusy ? 90 : 6,
      ...Object.fromEntries(FAULTS.map((fault) => [fault, 1])),
    }),
  })
  return fc.record({
    habits: fc.tuple(habits, habits),
    isAlone: fc.constantFrom(false, false, false, true),
    side: fc.constantFrom('mine' as const, 'theirs' as const),
    steps: fc.array(step, { minLength: isBusy ? 60 : 0, maxLength: isBusy ? 160 : 30, size: 'max' }),
  })
}
