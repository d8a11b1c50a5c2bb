import fc from 'fast-check'
import { DataSet, UndoHistory } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { openGrid } from '../../../../test/open-grid.js'
import { pasteCells } from '../clipboard/range-actions.js'
import { growForest } from './forest.js'

async function openTasks(
  rows,
  { unique = false, own = { tree: 'Parts', reorderBy: 'Place' }, options = {} } = {},
) {
  const ds = new DataSet({
    tables: {
      Tasks: {
        columns: {
          ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
          Name: { type: 'string' },
          Above: { type: 'int32' },
          Place: { type: 'int32', unique },
          Hours: { type: 'int32' },
        },
        primaryKey: ['ID'],
      },
    },
    relations: {
      Parts: { parent: { table: 'Tasks', columns: ['ID'] }, child: { table: 'Tasks', columns: ['Above'] } },
    },
  })
  const { Tasks } = ds.tables
  Tasks.load(rows)
  const history = new UndoHistory(ds)
  const columns = [{ mappingName: 'Name' }, { mappingName: 'Above' }, { mappingName: 'Hours', total: 'sum' }]
  const opened = openGrid(Tasks, { columns, ...own }, options)
  await vi.waitUntil(() => opened.grid.features.running.moves && !opened.grid.features.hidesRows, {
    interval: 1,
    timeout: 20_000,
  })
  const shown = () => opened.state().body.lines.filter(({ kind }) => kind === 'row')
  const outline = () =>
    shown()
      .map(({ node, values }) => '.'.repeat(node?.level ?? 0) + values.Name)
      .join(' ')
  return { ...opened, ds, Tasks, history, shown, outline }
}

const tasks = (aboves, places = aboves.map((_, i) => i + 1)) =>
  aboves.map((Above, i) => ({ ID: i + 1, Name: 'abcdefgh'[i], Above, Place: places[i], Hours: 2 ** i }))

test('any links, cycles too, give each row once and after its parent', () => {
  const links = fc
    .nat(12)
    .chain((count) =>
      fc.array(fc.integer({ min: -1, max: count - 1 }), { minLength: count, maxLength: count }),
    )
  fc.assert(
    fc.property(links, (given) => {
      const { order, parents, ranks, sizes } = growForest(Int32Array.from(given))
      expect([...order].sort((a, b) => a - b)).toEqual([...given.keys()])
      for (const [row, parent] of parents.entries())
        if (parent >= 0)
          expect([
            parent,
            ranks[parent] < ranks[row],
            ranks[row] + sizes[row] <= ranks[parent] + sizes[parent],
          ]).toEqual([given[row], true, true])
    }),
    { seed: 1 },
  )
  const chain = growForest(Int32Array.from({ length: 100_000 }, (_, i) => i - 1))
  expect([chain.sizes[0], chain.levels.at(-1)]).toEqual([100_000, 99_999])
})

test('whatever is done in a tree, it shows the data, the focus is on the current row, and undo takes it all back', async () => {
  const moves = ['Up', 'Down', 'Left', 'Right'].flatMap((way) => [`Arrow${way}`, `Alt+Shift+Arrow${way}`])
  const actions = fc.array(
    fc.constantFrom(...moves, 'ArrowDown', 'Insert', 'Escape', 'Enter', 'paste', 'search', 'undo'),
    { maxLength: 40, size: 'max' },
  )
  const property = fc.asyncProperty(actions, fc.boolean(), async (steps, unique) => {
    const { grid, source, ds, Tasks, history, press, shown, outline, close } = await openTasks(
      tasks([null, 1, 1, 2, 2, null]),
      { unique },
    )
    const start = outline()
    for (const [i, step] of steps.entries()) {
      if (step === 'paste') grid.run(() => grid.editing.open ?? pasteCells(grid, String(1 + (i % 6))))
      else if (step === 'search') grid.run(() => grid.query.setSearch(grid.query.search ? '' : 'd'))
      else if (step === 'undo') history.undo()
      else press(step)
      const line = []
      for (const { node, item, active, isCurrent } of shown()) {
        line.splice(node.level, Infinity, item)
        if (!item.row.hasVersion('proposed')) expect(line.at(-2)?.ID ?? null).toBe(item.Above)
        if (active !== undefined) expect(isCurrent).toBe(true)
      }
    }
    grid.run(() => grid.editing.cancel())
    source.cancelEdit()
    grid.run(() => grid.query.setSearch(''))
    while (history.undo());
    grid.run(() => grid.features.running.tree.menu().at(-2).run())
    expect([outline(), ds.hasChanges(), Tasks.rows.count]).toEqual([start, false, 6])
    close()
  })
  await fc.assert(property, { seed: 1, numRuns: 60 })
}, 60_000)

test.each([
  ['gaps, which stay', [10, 20, 40], false, [20, 10, 40]],
  ['unique numbers', [1, 2, 3], true, [2, 1, 3]],
  ['ties and nulls, which are numbered', [null, 5, 5], false, [2, 1, 3]],
])('a row moves down among %s', async (_, places, unique, expected) => {
  const { press, outline, Tasks } = await openTasks(tasks([null, null, null], places), {
    unique,
    own: { reorderBy: 'Place' },
  })
  press('Alt+Shift+ArrowDown')
  expect([outline(), [...Tasks.rows].map((row) => row.Place)]).toEqual(['b a c', expected])
})

test('a move keeps the order of the rows that a search hides, and follows a falling sort', async () => {
  const rows = tasks([null, null, null, null]).map((row) => ({
    ...row,
    Name: row.Name + (row.ID === 2 ? '' : 'x'),
  }))
  const { grid, source, press, outline } = await openTasks(rows, { own: { reorderBy: 'Place' } })
  grid.run(() => grid.query.setSearch('x'))
  press('ArrowDown', 'Alt+Shift+ArrowUp')
  grid.run(() => grid.query.setSearch(''))
  expect(outline()).toBe('cx ax b dx')
  source.setSort('Place DESC')
  press('Alt+Shift+ArrowUp')
  expect(outline()).toBe('dx b cx ax')
})

test('a closed branch stays closed, and a tick stays, through new keys and a refused save', async () => {
  const onSelectionChange = vi.fn()
  const { grid, press, outline, shown, Tasks } = await openTasks(tasks([null, 1, 2]), {
    options: { selection: 'checkbox', onSelectionChange },
  })
  await vi.waitUntil(() => grid.features.running.checks)
  press('ArrowDown', 'Shift+ ', 'ArrowLeft', 'ArrowLeft')
  Tasks.find(2).ID = 20
  Tasks.find(20).rowError = 'Refused'
  expect([outline(), shown()[1].node.totals, shown()[1].isTicked]).toEqual(['a .b', { 2: '6' }, true])
  Tasks.find(20).delete()
  expect(onSelectionChange.mock.calls.map(([rows]) => rows.length)).toEqual([1, 0])
})
