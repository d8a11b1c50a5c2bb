import {
  DRAFT_VERSION,
  type DraftProblem,
  type Head,
  type Parts,
  type StoredChange,
  type StoredDoubts,
  type StoredPlace,
  type StoredRow,
  type StoredSave,
} from './format.js'

export interface Contents {
  readonly rows: Map<number, StoredRow>
  readonly places: readonly StoredPlace[]
  readonly save: StoredSave | undefined
  readonly doubts: StoredDoubts
  readonly unconfirmed: readonly number[]
  readonly cleared: readonly string[]
  readonly commands: NonNullable<Head['commands']>
}

/** Takes the parts that have the shape of this version. The rest is reported. */
export function readParts(parts: Parts, problems: DraftProblem[]): Contents {
  const isCells = (cells: unknown): boolean =>
    Array.isArray(cells) && cells.every((cell) => Array.isArray(cell) && typeof cell[0] === 'string')
  const isRow = (row: StoredRow | undefined): boolean => {
    const versions = [row?.original, row?.current].filter((cells) => cells !== undefined)
    return typeof row?.table === 'string' && versions.length > 0 && versions.every(isCells)
  }
  const head = parts.get('head') as Head | undefined
  let isWhole = head?.version === DRAFT_VERSION
  const sound = <Item>(list: readonly Item[] | undefined, test: (item: Item) => boolean): Item[] => {
    const items = Array.isArray(list) ? (list as Item[]).filter((item) => item && test(item)) : []
    if (list !== undefined && items.length !== list?.length) isWhole = false
    return items
  }
  const rows = [...parts]
    .filter(([name]) => name.startsWith('rows '))
    .flatMap(([, part]) => sound(part as StoredRow[], isRow))
  const places = sound(
    head?.places,
    ({ table, row, proposed, texts }) =>
      typeof table === 'string' &&
      (!row || isRow(row)) &&
      isCells(proposed) &&
      Array.isArray(texts) &&
      texts.every((typed) => typeof typed?.text === 'string' && typeof typed.column === 'string'),
  )
  const save = parts.get('save') as StoredSave | undefined
  const isChange = ({ original, current, write }: StoredChange): boolean =>
    isCells(original) && isCells(current) && Array.isArray(write)
  const changes = sound(save?.changes, isChange)
  const stored = parts.get('doubts') as StoredDoubts | undefined
  const doubts = { unknown: sound(stored?.unknown, isChange), unnamed: sound(stored?.unnamed, isChange) }
  const unconfirmed = sound(head?.unconfirmed, Number.isInteger)
  // Without its save, there is no telling which of a draft's new rows the server has.
  const isSaveSound = save && changes.length > 0 && changes.length === save.changes.length
  if (save && !isSaveSound) for (const { id } of rows) unconfirmed.push(id)
  if (!isWhole) problems.push({ reason: 'format', table: '', values: [] })
  return {
    rows: new Map(rows.map((row) => [row.id, row])),
    places,
    save: isSaveSound ? save : undefined,
    doubts,
    unconfirmed,
    cleared: sound(head?.cleared, Boolean),
    commands: sound(head?.commands, ({ key, print }) => typeof key === 'string' && typeof print === 'string'),
  }
}
