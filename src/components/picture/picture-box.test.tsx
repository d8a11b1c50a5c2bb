// @vitest-environment jsdom
import { act, fireEvent, screen, waitFor } from '@testing-library/react'
import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import { PictureBox } from 'rowbind/react'
import { expect, test, vi } from 'vitest'
import { button, field, show } from '../../../test/render.js'

const GIF = Uint8Array.from('GIF89a..', (character) => character.charCodeAt(0))
const open = () =>
  new DataSet({
    tables: { Items: { columns: { ID: { type: 'int32' }, Photo: { type: 'binary' } }, primaryKey: ['ID'] } },
  })
const drop = (file) => fireEvent.drop(field('Photo'), { dataTransfer: { files: [file] } })

test('a picture goes to the row that it was dropped on, and other files are refused', async () => {
  const { Items } = open().tables
  Items.load([{ ID: 1 }, { ID: 2 }])
  const items = new BindingSource(Items)
  show(<PictureBox source={items} field="Photo" maxBytes={1000} />)
  drop(new File([GIF], 'a.txt'))
  act(() => void items.moveNext())
  await waitFor(() => expect([Items.find(1).Photo, Items.find(2).Photo]).toEqual([GIF, null]))
  drop(new File([GIF, new Uint8Array(993)], 'big.gif'))
  expect(field('Photo')).toHaveAccessibleDescription('big.gif is 1.1 kB, and the most is 1 kB')
  drop(new File(['<html><svg></svg>'], 'page.png', { type: 'image/png' }))
  await waitFor(() => expect(field('Photo')).toHaveAccessibleDescription(/page.png is not a PNG/))
  expect(items.current.Photo).toBe(null)
})

test('it loads the value of a row that lacks it, and can try again', async () => {
  const ds = open()
  const fetch = vi.fn(async () => ({ rows: [{ ID: 1, Photo: GIF }] }))
  fetch.mockResolvedValueOnce({ rows: [{ ID: 1 }, { ID: 2 }] }).mockRejectedValueOnce(new Error('Down.'))
  await new RestAdapter(ds, { transport: { fetch, save: async () => [] } }).fill('Items', { columns: ['ID'] })
  const { user } = show(<PictureBox source={new BindingSource(ds, 'Items')} field="Photo" />)
  await screen.findByText('Try again')
  await user.click(button('Try again'))
  expect(await screen.findByRole('img', { name: 'Photo' })).toHaveAttribute(
    'src',
    'data:image/gif;base64,R0lGODlhLi4=',
  )
  expect([fetch.mock.lastCall[0].match.keys, ds.hasChanges()]).toEqual([[[1]], false])
})
