import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

const COLUMNS = ['Name', 'Note', 'Fee']
const ROUNDS = Number(process.env.ROUNDS ?? 8)
const SEED = Number(process.env.SEED ?? 1)

/** Runs in the page. After a third of the keys, something happens to the rows, by dice that the seed fixes. */
function stir(seed) {
  const { Jobs, jobs, adapter } = window
  const roll = (sides) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * sides)
  const anyRow = () => (roll(3) === 0 ? jobs.current.row : jobs.at(roll(jobs.count)).row)
  const valuesOf = (row) => ['Name', 'Note', 'Fee'].map((column) => row.get(column, 'current'))
  /** Each row's values as they began, and for one that was removed, as they ended. */
  const [first, last] = [new Map(), new Map()]
  const note = (row) => first.set(row, valuesOf(row))
  let key = 1000
  const remove = (row) => (last.set(row, valuesOf(row)), Jobs.remove(row))
  const happenings = [
    () => note(Jobs.add({ Name: `added${key++}`, Note: 'new', Fee: 2 })),
    () => remove(anyRow()),
    () => (jobs.sort = ['Name', 'Note DESC', 'Fee, ID DESC', ''][roll(4)]),
    () =>
      Jobs.load(
        [...Jobs.rows]
          .filter((row) => row.rowState === 'unchanged')
          .map((row) =>
            Object.fromEntries(Jobs.columns.map((column) => [column.name, row.get(column, 'current')])),
          ),
      ),
    () => adapter.save(),
    () => (anyRow().ID = key++),
  ]
  for (const row of Jobs.rows) note(row)
  addEventListener('keyup', () => roll(3) === 0 && happenings[roll(happenings.length)](), true)
  const rows = () => [...first.keys()]
  window.aim = () => {
    jobs.moveTo(roll(jobs.count))
    return rows().indexOf(jobs.current.row)
  }
  window.outcome = () => {
    jobs.endEdit()
    return rows().map((row) => ({ first: first.get(row), last: last.get(row) ?? valuesOf(row) }))
  }
}

for (const screen of ['Plain', 'Form']) {
  test(`each character ends in its cell or is shown with the reason: ${screen}`, async ({ page, open }) => {
    const grid = await open(screen)
    await page.evaluate(stir, SEED * 7919 + screen.length)
    const entries = []
    for (let round = 0; round < ROUNDS; round++) {
      const row = await page.evaluate('aim()')
      if (screen === 'Form') await page.getByLabel('Name').click({ clickCount: 3 })
      else await page.locator('[aria-current] > [data-column=Name]').click()
      const texts = [`name ${round}x`, `memo ${round}y`, `${round + 1}07.25`]
      await page.keyboard.type(texts[0])
      await grid.keys('Tab', `"${texts[1]}"`, 'Tab', `"${texts[2]}"`, 'Enter')
      const shown = (await page.locator('[role=alert], .rb-error').allTextContents()).join()
      entries.push({ row, texts, shown })
    }
    const rows = await page.evaluate('outcome()')
    rows.forEach(({ first, last }, row) =>
      COLUMNS.forEach((name, column) => {
        let allowed = [first[column]]
        for (const { texts, shown } of entries.filter((entry) => entry.row === row)) {
          const text = texts[column]
          // A save may have stored the start of a text whose row went before its end.
          const starts = Array.from(text, (_, end) => text.slice(0, end + 1))
          allowed = shown.includes(`“${text}”`) ? [...allowed, ...starts] : [text]
        }
        expect(allowed, `${name} of row ${row}`).toContain(last[column])
      }),
    )
  })
}
