import Big from 'big.js'
import fc from 'fast-check'
import { DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { openGrid } from '../../../../test/open-grid.js'
import { ExactSum } from './exact-sum.js'

const price = fc.oneof(
  fc.constant(null),
  fc.integer().map((n) => `${n}e-2`),
  fc.constant('12345678901234567.1234567'),
)
const values = fc.record({
  A: fc.constantFrom('x', 'X', 'y', null),
  B: fc.nat(2),
  Price: price.map((text) => text && Big(text).toFixed()),
})
const step = fc.tuple(
  fc.constantFrom('add', 'load', 'set', 'delete', 'reject', 'toggle', 'sort', 'filter', 'fail'),
  fc.nat(),
  values,
)

test('groups, lines and totals follow any changes as a count from scratch would', () => {
  fc.assert(
    fc.property(
      fc.array(values, { maxLength: 30, size: 'max' }),
      fc.array(step, { maxLength: 25 }),
      (rows, steps) => {
        const table = new DataTable('T', {
          columns: {
            A: { type: 'string' },
            B: { type: 'int32' },
            Price: { type: 'decimal' },
            Twice: { type: 'decimal', expression: 'Price * 2' },
          },
        })
        table.load(rows)
        const { grid, source } = openGrid(table, { groupBy: ['A', 'B'], filterRow: true })
        const twice = table.getColumn('Twice')
        for (const [action, pick, row] of steps) {
          const item = source.at(pick % source.count)
          const { groups } = grid.table.lines.outline
          const group = groups[pick % groups.length]
          if (action === 'add') table.add(row)
          else if (action === 'load') table.load(Array(pick % 20 === 0 ? 300 : 2).fill(row))
          else if (action === 'set' && item) Object.assign(item, row)
          else if (action === 'delete') item?.delete()
          else if (action === 'reject') table.rejectChanges()
          else if (action === 'sort') source.sort = pick % 2 ? 'A DESC, Price' : 'Twice'
          else if (action === 'filter') grid.run(() => grid.query.setFilter('Price', pick % 2 ? '>0' : ''))
          else if (action === 'toggle' && group)
            grid.run(() => grid.table.rows.setExpanded(group, !group.expanded))
          else if (action === 'fail')
            expect(() => table.core.log.operation(() => [table.add(row), table.add({ B: 'x' })])).toThrow()

          const { lines, rows: model } = grid.table
          const items = [...source]
          const keyOf = ({ A, B }, level) =>
            level === 0 ? `${A?.toLowerCase()}` : `${A?.toLowerCase()} ${B}`
          for (const shown of [undefined, ...lines.outline.groups]) {
            const members = shown
              ? items.filter((other) => keyOf(other, shown.level) === keyOf(items[shown.start], shown.level))
              : items
            const amounts = members
              .flatMap(({ Twice }) => (Twice === null ? [] : Big(Twice)))
              .sort((a, b) => a.cmp(b))
            expect(members.length).toBe(shown?.count ?? source.count)
            expect(model.total('sum', twice, shown).value).toBe(
              amounts.length ? amounts.reduce((a, b) => a.plus(b)).toFixed() : null,
            )
            expect(model.total('max', twice, shown).value).toBe(amounts.at(-1)?.toFixed() ?? null)
            if (shown) expect(lines.at(lines.ofGroup(shown)).group).toBe(shown)
          }
          for (const index of items.keys()) {
            const line = lines.at(lines.ofRow(index))
            expect(line.kind === 'row' ? line.index === index : !line.group.expanded).toBe(true)
          }
        }
      },
    ),
    { seed: 5, numRuns: 150 },
  )
})

test('a sum of floats has no noise, and recovers from an infinity that leaves', () => {
  const sum = new ExactSum()
  for (const value of [0.1, 0.2, Infinity, Math.PI]) sum.addFloat(value, 1)
  expect(sum.toNumber()).toBe(Infinity)
  for (const value of [Infinity, Math.PI]) sum.addFloat(value, -1)
  expect(sum.toNumber()).toBe(0.3)
})

test('grouping and totals make row objects only for the rows that are drawn', () => {
  const table = new DataTable('T', { columns: { A: { type: 'int32' }, N: { type: 'int32' } } })
  table.load(Array.from({ length: 20_000 }, (_, i) => ({ A: i % 4, N: i % 2 })))
  const { state, press } = openGrid(table, {
    groupBy: ['A'],
    columns: [
      { mappingName: 'A', total: 'count' },
      { mappingName: 'N', total: 'avg' },
    ],
  })
  press('Ctrl+a')
  expect(state().footer.totals).toEqual({ 0: '20,000', 1: '0.5' })
  expect(table.core.objects.bySlot.size).toBeLessThan(60)
})
