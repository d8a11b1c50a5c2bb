// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'
import { expect, test, vi } from 'vitest'
import { button, show } from '../../../test/render.js'

async function importText(dataSource, text) {
  const onClose = vi.fn()
  const { user, unmount } = show(<ImportDialog open {...{ dataSource, onClose }} />)
  await user.upload(document.querySelector('[type=file]'), new File([text], 'rows.csv'))
  await screen.findByText(/ready to import/, {}, { timeout: 20_000 })
  await user.click(button('Import'))
  const problems = screen.queryByRole('table', { name: 'Problems' })?.textContent
  unmount()
  return onClose.mock.calls[0]?.[0].added ?? problems
}

const club = {
  tables: {
    Teams: {
      columns: { ID: { type: 'int32' }, Size: { type: 'int32', expression: 'Count(Child.Name)' } },
      primaryKey: ['ID'],
    },
    People: {
      columns: { Team: { type: 'int32', allowNull: false }, Name: { type: 'string', unique: true } },
    },
  },
  relations: {
    Members: { parent: { table: 'Teams', columns: ['ID'] }, child: { table: 'People', columns: ['Team'] } },
  },
}

test('a detail of a master that is still new gets its key, and a duplicate refuses the whole file', async () => {
  const ds = new DataSet(club)
  const teams = new BindingSource(ds, 'Teams')
  const members = new BindingSource(teams, 'Members')
  teams.addNew({ ID: 5 })
  expect(await importText(members, 'Name\nAda\nBo\n')).toBe(2)
  expect(await importText(members, 'Name\nCy\nAda\n')).toContain('3NameAnother row already has this Name')
  expect(ds.tables.People.select().map(({ Team, Name }) => Team + Name)).toEqual(['5Ada', '5Bo'])
})

test('a locked master is named as the reason before any file is chosen', () => {
  const lockedWhen = { when: 'Parent.ID = 1', message: 'This team is full.' }
  const ds = new DataSet({
    ...club,
    tables: { ...club.tables, People: { ...club.tables.People, lockedWhen } },
  })
  ds.tables.Teams.load([{ ID: 1 }])
  const members = new BindingSource(new BindingSource(ds, 'Teams'), 'Members')
  show(<ImportDialog open dataSource={members} onClose={() => {}} />)
  expect(screen.getByRole('dialog').textContent).toContain('This team is full.')
})

test("a fault in the master's open edit is put under the master's name", async () => {
  const Teams = { ...club.tables.Teams, displayMember: 'ID', validate: () => 'Pay first' }
  const ds = new DataSet({ ...club, tables: { ...club.tables, Teams } })
  const teams = new BindingSource(ds, 'Teams')
  teams.addNew({ ID: 5 })
  const { user } = show(
    <ImportDialog open dataSource={new BindingSource(teams, 'Members')} onClose={() => {}} />,
  )
  expect(screen.getByText(/belong to/).textContent).toBe('The rows will belong to ID 5.')
  await user.upload(document.querySelector('[type=file]'), new File(['Name\nAda\n'], 'rows.csv'))
  expect((await screen.findByRole('alert')).textContent).toBe('Teams: 5: Pay first')
})

test('an array gets items, all or none', async () => {
  const people = [{ name: 'Ada', age: 36 }]
  const source = new BindingSource(people)
  expect(await importText(source, 'name,age\nBo,7\n')).toBe(1)
  source.table.addUnique(['name'])
  expect(await importText(source, 'name,age\nCy,1\nBo,2\n')).toContain('Another row')
  expect(people).toEqual([
    { name: 'Ada', age: 36 },
    { name: 'Bo', age: 7 },
  ])
})

test('an export leaves out a total over rows that are not loaded, and says so', async () => {
  const ds = new DataSet(club)
  await new RestAdapter(ds, {
    transport: { fetch: async () => ({ rows: [{ ID: 1 }] }), save: async () => [] },
  }).fill('Teams')
  const createObjectURL = vi.spyOn(URL, 'createObjectURL').mockReturnValue('#file')
  const { user } = show(<ExportButton dataSource={new BindingSource(ds, 'Teams')} fileType="csv" />)
  await user.click(button('Export'))
  await screen.findByText('Exported 1 row. What is not loaded was left out')
  expect(await createObjectURL.mock.calls[0][0].text()).toBe('ID,Size\r\n1,\r\n')
})

test('a many-to-many list gets a link for each row', async () => {
  const link = (table, column) => ({
    parent: { table, columns: ['Name'] },
    child: { table: 'Links', columns: [column] },
  })
  const named = { columns: { Name: { type: 'string' } }, primaryKey: ['Name'] }
  const ds = new DataSet({
    tables: {
      Posts: named,
      Tags: named,
      Links: { columns: { Post: { type: 'string' }, Tag: { type: 'string' } } },
    },
    relations: { PostLinks: link('Posts', 'Post'), TagLinks: link('Tags', 'Tag') },
  })
  ds.tables.Posts.load([{ Name: 'Hello' }])
  const tags = new BindingSource(new BindingSource(ds, 'Posts'), { through: 'PostLinks', to: 'TagLinks' })
  expect(await importText(tags, 'Name\nnews\ntips\n')).toBe(2)
  expect([...tags].map(({ Name }) => Name)).toEqual(['news', 'tips'])
})
