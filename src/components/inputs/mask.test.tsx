// @vitest-environment jsdom
import { fireEvent } from '@testing-library/react'
import fc from 'fast-check'
import { BindingSource, DataSet } from 'rowbind'
import { TextBox } from 'rowbind/react'
import { expect, test } from 'vitest'
import { field, retype, show } from '../../../test/render.js'
import { Mask } from './mask.js'

function showBox(mask, value = null, type = 'string', settings = {}) {
  const { Items } = new DataSet({ tables: { Items: { columns: { Code: { type } } } } }).tables
  Items.load([{ Code: value }])
  const source = new BindingSource(Items)
  return { source, ...show(<TextBox source={source} field="Code" mask={mask} />, settings) }
}

test.each([
  ['LLL-0000', 'abc1234', 'abc-1234'],
  ['>LLL-0000', 'a1bc-12x345', 'ABC-1234'],
  ['>L<LL|L', 'aBCD', 'AbcD'],
  ['(999) 000-0000', '5551234567', '(555) 123-4567'],
  ['(999) 000-0000', ')1234567', '(   ) 123-4567'],
  ['00000-9999', '12345', '12345'],
  ['\\L0 #0\\>', '1-5', 'L1 -5>'],
  ['AA&C', 'é1_', 'é1_'],
])('the mask %s makes %j into %j', async (mask, keys, value) => {
  const { user, source } = showBox(mask)
  await retype(user, 'Code', `${keys}{Tab}`)
  expect(source.current.Code).toBe(value)
})

test.each([
  [6, '{Backspace}9', 'ABC-1934', 6],
  [2, '{Backspace}', 'A_C-1234', 1],
  [2, '{Backspace}X', 'AXC-1234', 2],
  [4, '{Backspace}', 'AB_-1234', 2],
  [3, '{Delete}', 'ABC-234', 4],
  [5, '9', 'ABC-1234', 5],
])('at %i, %s gives %s with the caret at %i', async (at, keys, text, caret) => {
  const { user } = showBox('LLL-0000', 'ABC-1234')
  await user.type(field('Code'), keys, { initialSelectionStart: at })
  expect([field('Code').value, field('Code').selectionStart]).toEqual([text, caret])
})

test('a paste is fitted or refused whole, a part is refused, and nothing means null', async () => {
  const { user, source } = showBox('LLL-0000', 'old value')
  await user.tripleClick(field('Code'))
  await user.paste(' abc 1234\n')
  expect(field('Code')).toHaveValue('abc-1234')
  await user.tripleClick(field('Code'))
  await user.paste('xyz-98765')
  expect(field('Code')).toHaveValue('abc-1234')
  expect(field('Code')).toHaveAccessibleDescription('“xyz-98765” does not fit AAA-0000')
  await retype(user, 'Code', 'abc1{Tab}')
  expect(field('Code')).toHaveAccessibleDescription('Fill in all of AAA-0000')
  await retype(user, 'Code', '{Tab}')
  expect(source.current.Code).toBe(null)
})

test('an input method is left alone until it ends', () => {
  showBox('LLL-0000', 'ABC')
  const box = field('Code')
  fireEvent.compositionStart(box)
  fireEvent.input(box, { target: { value: 'ABC１２' }, isComposing: true })
  expect(box).toHaveValue('ABC１２')
  fireEvent.compositionEnd(box)
  expect(box).toHaveValue('ABC-12')
})

test("a date's mask has the locale's signs", async () => {
  const { user, source } = showBox('00/00/0000', null, 'date', { locale: 'de-DE' })
  await retype(user, 'Code', '27082021{Tab}')
  expect(source.current.Code).toBe('2021-08-27')
})

test('any edits leave a text that the mask holds, and what is stored stays the same when it is read again', () => {
  const masks = fc
    .string({ unit: fc.constantFrom(...'09#L?&CAa-( >'), maxLength: 8 })
    .map((rest) => `${rest}0`)
  const edits = fc.array(
    fc.tuple(fc.nat(9), fc.nat(3), fc.string({ unit: fc.constantFrom(...'12aB- (_'), maxLength: 3 })),
  )
  fc.assert(
    fc.property(masks, edits, (pattern, steps) => {
      const mask = new Mask(pattern, (sign) => sign)
      let text = ''
      for (const [at, length, entered] of steps) {
        text =
          mask.edit(text, Math.min(at, text.length), Math.min(at + length, text.length), entered)?.text ??
          text
        expect(mask.holds(text)).toBe(true)
        const stored = mask.finish(text)
        if (stored !== 'incomplete') expect(mask.finish(stored.text)).toEqual(stored)
      }
    }),
    { seed: 1, numRuns: 1000 },
  )
})
