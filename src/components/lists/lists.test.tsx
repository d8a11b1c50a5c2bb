// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { BindingSource, DataSet, DataView } from 'rowbind'
import { CheckedListBox, ComboBox, ListBox, RadioGroup, TextBox } from 'rowbind/react'
import { describe, expect, test, vi } from 'vitest'
import { button, field, openOrders, retype, show } from '../../../test/render.js'

const cities = ['Bern', 'Berlin', 'New Bern', 'Łódź', 'São Paulo', 'Gießen'].map((name, id) => ({ id, name }))
const options = () => [...document.querySelectorAll('[role=option]')].map((option) => option.textContent)

describe.each(['bound', 'unbound'])('a combo box that is %s', (kind) => {
  function showCities(more = {}) {
    const onChange = vi.fn()
    const source = new BindingSource([{ city: 0 }])
    const bound = kind === 'bound' ? { source, field: 'city' } : {}
    return {
      onChange,
      ...show(
        <ComboBox
          label="City"
          dataSource={cities}
          valueMember="id"
          onChange={onChange}
          {...bound}
          {...more}
        />,
      ),
    }
  }

  test.each([
    ['lodz', 3],
    ['PAULO sao', 4],
    ['giess', 5],
    ['berl', 1],
    [' new  bern', 2],
  ])('takes %j on Tab', async (text, id) => {
    const { user, onChange } = showCities()
    await retype(user, 'City', `${text}{Tab}`)
    expect(onChange.mock.calls).toEqual([[id, cities[id]]])
    expect(field('City')).toHaveValue(cities[id].name)
  })

  test.each([
    ['ber', 'Several items match “ber”. Pick one'],
    ['Oslo', 'Nothing in the list matches “Oslo”'],
  ])('keeps %j with a message', async (text, message) => {
    const { user, onChange } = showCities()
    await retype(user, 'City', `${text}{Tab}`)
    expect(field('City')).toHaveValue(text)
    expect(field('City')).toHaveAccessibleDescription(message)
    await user.click(field('City'))
    await user.keyboard('{Escape}')
    expect(field('City')).toBeValid()
    expect(onChange).not.toHaveBeenCalled()
  })

  test('offers the best matches first, takes the one that was moved to, and can be cleared', async () => {
    const { user, onChange } = showCities()
    await retype(user, 'City', 'ber')
    expect(options()).toEqual(['Bern', 'Berlin', 'New Bern'])
    await user.keyboard('{ArrowDown}{Tab}')
    expect(field('City')).toHaveValue('Berlin')
    await user.click(button('Clear'))
    expect(field('City')).toHaveValue('')
    expect(onChange.mock.calls.map(([id]) => id)).toEqual([1, null])
  })

  test('searches a server, drops a late answer, and takes a match that arrives after Tab', async () => {
    const requests = []
    const onSearch = (text, signal) => new Promise((answer) => requests.push({ text, signal, answer }))
    const asked = (text) =>
      waitFor(() => requests.find((request) => request.text === text) ?? expect.fail(), { timeout: 20_000 })
    const { user, onChange } = showCities({ dataSource: [], onSearch })
    await retype(user, 'City', 'b')
    const early = await asked('b')
    await user.keyboard('erl{Tab}')
    const late = await asked('berl')
    await act(async () => late.answer([cities[1]]))
    await act(async () => early.answer(cities))
    expect(early.signal.aborted).toBe(true)
    expect(field('City')).toHaveValue('Berlin')
    expect(field('City')).toBeValid()
    expect(onChange.mock.calls).toEqual([[1, cities[1]]])
  })

  test('says that a search failed, and keeps the text', async () => {
    const failure = new Error('Offline')
    const { user, errors } = showCities({ onSearch: () => Promise.reject(failure) })
    await retype(user, 'City', 'b')
    await screen.findByText('The search failed', {}, { timeout: 20_000 })
    expect(errors).toContain(failure)
    expect(field('City')).toHaveValue('b')
  })
})

test('onChange runs before the commit that took the typed text', async () => {
  const { ds, lines } = openOrders()
  const fillPrice = (_, product) => lines.current.set('UnitPrice', product.Name.length)
  const { user } = show(
    <ComboBox source={lines} field="ProductID" dataSource={ds.tables.Products} onChange={fillPrice} />,
  )
  await retype(user, 'ProductID', 'sa')
  act(() => lines.endEdit())
  expect(ds.tables.Lines.find(1, 3).get('UnitPrice', 'current')).toBe('4')
  expect(field('ProductID')).toHaveAttribute('aria-expanded', 'false')
})

test('a list follows its view, and shows a function of each row', () => {
  const { ds, lines } = openOrders()
  const view = new DataView(ds.tables.Products, { sort: 'Name' })
  show(
    <ListBox
      source={lines}
      field="ProductID"
      dataSource={view}
      displayMember={(row) => `${row.ProductID} ${row.Name}`}
    />,
  )
  act(() => ds.tables.Products.find(1).set('Name', 'Chai'))
  expect(options()).toEqual(['1 Chai', '2 Rice', '3 Salt'])
  act(() => void (view.rowFilter = 'ProductID > 1'))
  expect(options()).toEqual(['2 Rice', '3 Salt'])
  expect(screen.getByText('1')).toBeInTheDocument()
})

test('a list can arrive from an async iterable', async () => {
  async function* arriving() {
    yield* cities
  }
  show(<ComboBox label="City" dataSource={arriving()} valueMember="id" value={1} />)
  await waitFor(() => expect(field('City')).toHaveValue('Berlin'), { timeout: 20_000 })
})

test('a controlled value stays until its owner changes it', async () => {
  const { user } = show(<ComboBox label="City" dataSource={cities} valueMember="id" value={0} />)
  await retype(user, 'City', 'berl{Enter}')
  expect(field('City')).toHaveValue('Bern')
})

test('a picker follows and moves the position, but not past a refused edit', async () => {
  const { orders } = openOrders()
  const { user, errors } = show(
    <>
      <ComboBox label="Go to" dataSource={orders} displayMember="ShipName" movesPosition />
      <TextBox source={orders} field="ShipName" />
    </>,
  )
  await retype(user, 'Go to', 'east{Enter}')
  expect(orders.position).toBe(2)
  act(() => void orders.moveTo(1))
  expect(field('Go to')).toHaveValue('South')
  await retype(user, 'Ship name')
  await retype(user, 'Go to', 'north{Enter}')
  expect([orders.position, field('Go to').value, errors]).toEqual([1, 'South', []])
  expect(field('Ship name')).toHaveFocus()
})

test('a radio group shows a value that its list lacks, and can offer null', async () => {
  const source = new BindingSource([{ size: 'XL' }])
  const { user } = show(<RadioGroup source={source} field="size" dataSource={['S', 'M']} nullText="Any" />)
  expect(field('XL')).toBeChecked()
  await user.click(field('Any'))
  expect(source.current.size).toBeNull()
})

test('a long list draws a window of its options, with the chosen one', () => {
  show(<ListBox label="N" dataSource={Array.from({ length: 5000 }, (_, i) => `No ${i}`)} value="No 4000" />)
  expect(options()).toHaveLength(101)
  expect(screen.getByText('No 4000').parentElement).toHaveAttribute('aria-posinset', '4001')
})

describe('a checked list box', () => {
  function openLinks() {
    const key = (name) => ({ columns: { [name]: { type: 'string' } }, primaryKey: [name] })
    const link = (table, name) => ({
      parent: { table, columns: [name] },
      child: { table: 'Links', columns: [name] },
    })
    const ds = new DataSet({
      tables: {
        Posts: key('Post'),
        Tags: key('Tag'),
        Links: { columns: { ...key('Post').columns, ...key('Tag').columns } },
      },
      relations: { PostLinks: link('Posts', 'Post'), TagLinks: link('Tags', 'Tag') },
    })
    ds.tables.Posts.load([{ Post: 'p' }])
    ds.tables.Tags.load([{ Tag: 'a' }, { Tag: 'b' }])
    ds.tables.Links.load([{ Post: 'p', Tag: 'a' }])
    return {
      ds,
      tags: new BindingSource(new BindingSource(ds, 'Posts'), { through: 'PostLinks', to: 'TagLinks' }),
    }
  }

  test('edits links and never the rows, and ticking again undoes unticking', async () => {
    const { ds, tags } = openLinks()
    const { user } = show(<CheckedListBox source={tags} dataSource={ds.tables.Tags} />)
    await user.click(screen.getByText('a'))
    expect([ds.tables.Links.rows.at(0).rowState, ds.tables.Tags.hasChanges()]).toEqual(['deleted', false])
    await user.keyboard(' ')
    expect(ds.hasChanges()).toBe(false)
  })

  test('refuses a source from which unticking would delete rows', () => {
    const { ds } = openLinks()
    expect(() =>
      show(<CheckedListBox source={new BindingSource(ds, 'Tags')} dataSource={ds.tables.Tags} />),
    ).toThrow('many-to-many')
  })

  test('keeps values that its list lacks', async () => {
    const onChange = vi.fn()
    const { user } = show(
      <CheckedListBox label="Tags" dataSource={['a', 'b']} value={['gone', 'a']} onChange={onChange} />,
    )
    await user.click(screen.getByText('a'))
    expect(onChange).toHaveBeenCalledWith(['gone'], 'a')
  })
})
