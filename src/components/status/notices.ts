import type { CurrencyManager } from '../../binding/contract.js'

/** What has just happened, in words. */
export interface Notice {
  readonly text: string
  /** `done` is short, and needs no more than a glance. */
  readonly tone: 'done' | 'news' | 'problem'
  readonly action?: { readonly label: string; readonly run: () => void }
  /** It tells of a delete, which a history can take back. */
  readonly isDelete?: boolean
}

class Board {
  constructor(
    readonly source: CurrencyManager,
    readonly show: (notice: Notice | undefined) => void,
  ) {}
}

export function rootOf(source: CurrencyManager): CurrencyManager {
  return source.master ? rootOf(source.master) : source
}

/** Makes `show` the owner of the status of a source, its masters and their details, until the result is called. */
export function ownNotices(source: CurrencyManager, show: (notice: Notice | undefined) => void): () => void {
  const { viewers } = rootOf(source).table.core
  const board = new Board(source, show)
  viewers.add(board)
  return () => void viewers.delete(board)
}

/** Has the owner of a source's status show a notice in place of its last one. It tells whether there is an owner. */
export function announce(source: CurrencyManager, notice: Notice | undefined): boolean {
  const root = rootOf(source)
  const boards = [...root.table.core.viewers].filter(
    (entry): entry is Board => entry instanceof Board && rootOf(entry.source) === root,
  )
  const owner = boards.find((board) => board.source === source) ?? boards[0]
  for (const board of boards) board.show(board === owner ? notice : undefined)
  return owner !== undefined
}
