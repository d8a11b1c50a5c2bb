// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { createRef, useState } from 'react'
import { BindingSource, DataSet } from 'rowbind'
import { BindingNavigator, DataGrid, EditDialog } from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'
import { expect, test, vi } from 'vitest'
import { button, show } from '../../../test/render.js'

function openStore() {
  const ds = new DataSet({
    tables: {
      Bins: { columns: { ID: { type: 'int32' } }, primaryKey: ['ID'] },
      Parts: {
        columns: {
          ID: { type: 'int32', autoIncrement: { seed: 1, step: 1 } },
          Name: { type: 'string' },
          Kind: { type: 'string' },
          Bin: { type: 'int32' },
        },
      },
    },
    relations: {
      Held: { parent: { table: 'Bins', columns: ['ID'] }, child: { table: 'Parts', columns: ['Bin'] } },
    },
  })
  ds.tables.Bins.load([{ ID: 1 }, { ID: 2 }])
  ds.tables.Parts.add({ Name: 'Axle', Kind: 'Steel', Bin: 1 })
  ds.tables.Parts.add({ Name: 'Bolt', Kind: 'Brass', Bin: 1 })
  const bins = new BindingSource(ds, 'Bins')
  return { bins, parts: new BindingSource(bins, 'Held') }
}

test('Add goes to the first cell that takes typing, where there is no field', async () => {
  const { parts } = openStore()
  const { user } = show(
    <>
      <BindingNavigator source={parts} />
      <DataGrid dataSource={parts} aria-label="Parts" />
    </>,
  )
  await user.click(button('Add'))
  await user.keyboard('Cog{Tab}Tin{Enter}')
  expect(parts.at(2)).toMatchObject({ Name: 'Cog', Kind: 'Tin' })
})

test('the grid takes the focus when what opened a dialog has gone', async () => {
  const { parts } = openStore()
  function Screen() {
    const [step, setStep] = useState('closed')
    return (
      <>
        {step !== 'done' && <button onClick={() => (parts.addNew(), setStep('open'))}>New part</button>}
        <DataGrid dataSource={parts} aria-label="Parts" />
        <EditDialog source={parts} open={step === 'open'} onClose={() => setStep('done')} />
      </>
    )
  }
  const { user } = show(<Screen />)
  await user.click(button('New part'))
  await user.click(button('Cancel'))
  await waitFor(() => expect(document.activeElement!.role).toBe('gridcell'))
  expect(parts.count).toBe(2)
})

test('focus() goes to the active cell, which in an empty list is the first that takes typing', async () => {
  const { bins, parts } = openStore()
  const grid = createRef<HTMLDivElement>()
  const { user } = show(<DataGrid ref={grid} dataSource={parts} aria-label="Parts" />)
  act(() => grid.current.focus())
  await user.keyboard('{End}')
  expect(document.activeElement.textContent).toBe('Steel')
  act(() => void bins.moveNext())
  await user.keyboard('Cog{Enter}')
  expect(parts.at(0)).toMatchObject({ Name: 'Cog', Kind: null, Bin: 2 })
})

test.each([
  [0, 'Bolt'],
  [2, 'Cog'],
])('a grouped grid whose source is at %i opens on %s', (position, name) => {
  const { parts } = openStore()
  parts.add({ Name: 'Cog', Kind: 'Iron' })
  parts.moveTo(position)
  show(<DataGrid dataSource={parts} groupBy={['Kind']} aria-label="Parts" />)
  expect(parts.current.Name).toBe(name)
})

test("export and import follow the grid's columns and layout, unless they are given columns", async () => {
  const { parts } = openStore()
  const createObjectURL = vi.spyOn(URL, 'createObjectURL').mockReturnValue('#file')
  const page = (open) => (
    <>
      <DataGrid
        dataSource={parts}
        aria-label="Parts"
        columns={[{ mappingName: 'Name', headerText: 'Article' }, { mappingName: 'Kind' }]}
        layout={{ version: 1, tables: [{ name: 'Parts', columns: [{ name: 'Kind' }, { name: 'Name' }] }] }}
      />
      <ExportButton dataSource={parts} fileType="csv" />
      <ExportButton dataSource={parts} fileType="csv" columns={[{ mappingName: 'Name' }]} children="Names" />
      <ImportDialog dataSource={parts} open={open} onClose={() => {}} />
    </>
  )
  const { user, rerender } = show(page(false))
  await user.click(button('Export'))
  await user.click(button('Names'))
  await vi.waitFor(() => expect(createObjectURL).toHaveBeenCalledTimes(2))
  expect(await Promise.all(createObjectURL.mock.calls.map(([file]) => file.text()))).toEqual([
    'Kind,Article\r\nSteel,Axle\r\nBrass,Bolt\r\n',
    'Name\r\nAxle\r\nBolt\r\n',
  ])

  rerender(page(true))
  await user.upload(document.querySelector('[type=file]'), new File(['Article,Kind\nCog,Tin\n'], 'rows.csv'))
  await screen.findByText(/ready to import/, {}, { timeout: 20_000 })
  await user.click(button('Import'))
  expect(parts.at(2).Name).toBe('Cog')
})
