import { test as withDemo } from '../demo/screen.js'
import { storedDrafts } from '../drafts/stored.js'
import { serveScreens } from '../support/serve-screens.js'
import { expect } from '../support/test.js'
import { type Desk, withDesk } from './desk.js'
import type { EngineName } from './launch.js'

const test = withDemo.extend<object, { engine: EngineName; desk: Desk; screens: string }>({
  engine: ['firefox', { option: true, scope: 'worker' }],
  desk: [({ engine }, provide) => withDesk(engine, provide), { scope: 'worker', timeout: 120_000 }],
  screens: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const { url, close } = await serveScreens()
      await provide(url)
      close()
    },
    { scope: 'worker' },
  ],
})

const cell = (row: number, column: string) => `[aria-rowindex="${row + 1}"] > [data-column=${column}]`
const job = (id: number) => `Jobs.find(${id}).itemArray.slice(1, 5)`
const FOCUSED_TEXT = 'document.activeElement.value ?? document.activeElement.innerText'

test('keys edit cells, pick from a list, cancel, and add a row @short', async ({ desk, screens }) => {
  await desk.open(`${screens}Plain`)
  await desk.click(cell(1, 'Name'))
  await desk.keys('Mow', '{Tab}', 'by Friday', '{Tab}', '12', '{KP_Decimal}', '5', '{Tab}', 'por', '{Tab}')
  await desk.keys('wrong', '{Escape}', '{F2}', '{End}', 'b', '{Return}')
  await desk.keys('{ctrl+End}', '{Down}', '{Home}', 'Rake', '{Return}')
  await desk.expect('Jobs.rows.count === 61 && Jobs.rows.at(60).Name').toBe('Rake')
  expect(await desk.read(`[${job(1)}, ${job(2)}]`)).toEqual([
    ['Mow', 'by Friday', '12.5', 2],
    ['job2b', 'note2', '1', 1],
  ])
})

test("the system's clipboard carries cells out, in, and into an editor @short", async ({ desk, screens }) => {
  await desk.open(`${screens}Plain`)
  await desk.click(cell(1, 'Name'))
  await desk.keys('{shift+Right}', '{shift+Down}', '{ctrl+c}')
  await expect.poll(() => desk.clipboard()).toMatch(/^job1\tnote1\r?\njob2\tnote2\s*$/)

  await desk.setClipboard('+47 555 0101\t3.5\r\n"two\nlines"\t4\r\n')
  await desk.click(cell(3, 'Note'))
  await desk.keys('{ctrl+v}')
  await desk.expect(job(4)).toEqual(['job4', 'two\nlines', '4', 1])
  await desk.keys('{Escape}', '{ctrl+x}')
  await expect.poll(() => desk.clipboard()).toBe('+47 555 0101')
  await desk.keys('{Left}', '{F2}', '{ctrl+v}')
  await desk.expect(FOCUSED_TEXT).toBe('+47 555 0101')
  await desk.keys('{Return}')
  await desk.expect(job(3)).toEqual(['+47 555 0101', null, '3.5', 1])
})

test("a long copy reaches the system's clipboard, and no key is lost behind a long delete", async ({
  desk,
  screens,
}) => {
  await desk.open(`${screens}ManyRows`)
  await desk.read(`void addEventListener('copy', () => (window.copies = (window.copies ?? 0) + 1))`)
  await desk.click(cell(1, 'Name'))
  await desk.keys('{ctrl+a}', '{ctrl+c}')
  await expect.poll(async () => (await desk.clipboard()).trimEnd().split('\n').length).toBe(20_000)
  // A second would be the copy that stands in where the browser refuses a promised text.
  expect(await desk.read('window.copies')).toBe(1)
  await desk.keys('{Delete}', 'Rake', '{Return}')
  await desk.expect('Many.select().map((row) => row.Name).slice(0, 2)').toEqual(['Rake'])
})

test('an input method keeps the keys that pick and drop a candidate @short', async ({ desk, screens }) => {
  await desk.open(`${screens}Plain`)
  await desk.read(`void addEventListener('compositionend', () => (window.hasComposed = true))`)
  await desk.click(cell(1, 'Note'))
  // A browser tells the input method of a new focus from another process, which a busy machine's keys can outrun.
  const moveTo = async (row: number, ...keys: string[]) => {
    await desk.keys(...keys)
    await desk.expect(`document.activeElement.closest('${cell(row, 'Note')}') !== null`).toBe(true)
    await new Promise((done) => setTimeout(done, 200))
  }
  await moveTo(1, '{F2}')
  // GTK's own input method composes a character from its number.
  await desk.keys('{ctrl+shift+u}', '4e2d', '{Return}', '{ctrl+shift+u}', '65', '{Escape}', 'x')
  await desk.expect(FOCUSED_TEXT).toBe('中x')
  expect(await desk.read('window.hasComposed')).toBe(true)
  await moveTo(2, '{Return}')
  await moveTo(3, '{dead_acute}', 'ecole', '{Return}')
  await moveTo(4, '{ctrl+shift+u}', '65', '{Escape}', '{Down}')
  await desk.keys('{ctrl+shift+u}', '6587', '{Return}', 'y', '{Return}')
  const notes = ['中x', 'école', 'note3', '文y']
  await desk.expect('[1, 2, 3, 4].map((id) => Jobs.find(id).Note)').toEqual(notes)
  for (const [i, note] of notes.entries()) await desk.expectText(cell(i + 1, 'Note')).toBe(note)
})

test('typing whose row goes is shown, and reaches no other cell @short', async ({ desk, screens }) => {
  await desk.open(`${screens}Plain`)
  await desk.click(cell(2, 'Note'))
  await desk.keys('he')
  await desk.expect(FOCUSED_TEXT).toBe('he')
  await desk.read('void Jobs.remove(Jobs.find(2))')
  await desk.keys('llo', '{Return}')
  await desk.expectText('[role=alert]').toContain('You typed “hello”')
  expect(await desk.read('[1, 3].map((id) => Jobs.find(id).Note)')).toEqual(['note1', 'note3'])
})

test('the last of a million rows is reached by key, scrollbar and wheel @short', async ({
  desk,
  screens,
}) => {
  const lowest = `(({ left, bottom }) => document.elementFromPoint(left + 60, bottom - 18).innerText)(
    document.querySelector('[role=grid]').getBoundingClientRect()).replaceAll(',', '')`
  await desk.open(`${screens}Million`)
  await desk.click(cell(1, 'Name'))
  await desk.keys('{ctrl+End}')
  await desk.expect(lowest).toBe('1000000')
  await desk.keys('{ctrl+Home}')
  await desk.expect(lowest).toMatch(/^\d$/)
  await desk.read(`document.querySelector('[role=grid]').scrollTop = 1e9`)
  await desk.expect(lowest).toBe('1000000')
  await desk.click('[role=grid]', 4, 3)
  await desk.expect(lowest).toMatch(/^9999\d\d$/)
  await desk.click('[role=grid]', 5, 6)
  await desk.expect(lowest).toBe('1000000')
})

test("the demo's order is entered by keyboard, outlives its page, and is saved", async ({ desk, demo }) => {
  const openOrders = async () => {
    await desk.open(`${demo.url}#/orders?customer=ALDMA`)
    await desk.expectText('.orders').toContain('$')
  }
  await openOrders()
  await desk.keys('{F3}', 'Kestrel C', '{Return}', '{F8}', 'greta', '{Tab}', 'arrow', '{Tab}', '12.5', '{F9}')
  await desk.keys(
    'tuna',
    '{Tab}',
    '10',
    '{Tab}',
    '3',
    '{Return}',
    'fig',
    '{Tab}',
    '2.25',
    '{Tab}',
    '{ctrl+s}',
  )
  await desk.expectText().toContain('Saved 3 rows')
  await desk.expectText('.lines .rb-grid-foot').toContain('$32.25')

  await desk.keys('{F8}', 'greta', '{F9}', 'ginger', '{Tab}', '7.77', '{Tab}', '41')
  await desk.expect(`(${storedDrafts})()`).toContain('"column":"Quantity","text":"41"')
  await openOrders()
  await desk.click('.rb-drafts [data-variant=primary]')
  await desk.expectText('.lines').toContain('Ginger Beer')
  await desk.keys('{ctrl+s}')
  await desk.expectText().toContain('Saved 2 rows')
  await desk.expectText('.lines .rb-grid-foot').toContain('$318.57')
})
