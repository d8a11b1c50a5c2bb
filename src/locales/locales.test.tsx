// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import * as packs from 'rowbind/locales'
import { BindingNavigator, RowbindProvider } from 'rowbind/react'
import { ImportDialog } from 'rowbind/react/sheets'
import { afterEach, expect, test } from 'vitest'

afterEach(cleanup)

const { ar, de, fr, ja } = packs
const english = Object.values(
  import.meta.glob(['../react/*strings.ts', '../values/format/strings.ts'], { eager: true }),
)
  .flatMap(Object.values)
  .filter((each) => typeof each === 'object')
  .reduce((all, each) => ({ ...all, ...each }))

/** It can stand for a count, a text or a list. */
const marker = (i) => Object.assign([`<${i}>`], { toLocaleString: () => `<${i}>`, replace: () => `<${i}>` })

test.each(Object.entries(packs))('%s shows every part that the English shows', (_, pack) => {
  for (const [name, original] of Object.entries(english)) {
    // The reason for a database's refusal is in English.
    if (typeof original !== 'function' || name === 'rowRefused') continue
    const parts = [0, 1, 2].map(marker)
    for (const part of original(...parts).match(/<\d>/g) ?? [])
      expect(pack[name](...parts), name).toContain(part)
  }
})

test("counts follow each language's plurals", () => {
  expect([1, 2, 1000].map(de.unsaved)).toEqual([
    '1 Zeile ungespeichert',
    '2 Zeilen ungespeichert',
    '1.000 Zeilen ungespeichert',
  ])
  expect([0, 1, 2].map(fr.exported)).toEqual(['0 ligne exportée', '1 ligne exportée', '2 lignes exportées'])
  expect([1, 2, 3, 11, 100, 103].map(ar.rowCount)).toEqual([
    'صف واحد',
    'صفين',
    '3 صفوف',
    '11 صفًا',
    '100 صف',
    '103 صفوف',
  ])
  expect(ja.saved(1)).toBe('1 行を保存しました')
})

const columns = { Name: { type: 'string' }, Preis: { type: 'decimal' }, Tag: { type: 'date' } }
const shop = () => new DataSet({ tables: { Artikel: { columns, primaryKey: ['Name'] } } })
const inGerman = (content) =>
  render(
    <RowbindProvider locale="de-DE" strings={de}>
      {content}
    </RowbindProvider>,
  )

test.each([
  ['Name;Preis;Tag\nTee;viel;31.02.2024', /„viel“ kann nicht gelesen werden\. Geben Sie eine Zahl ein/],
  ['Name;Preis;Tag\nTee;1;31.02.2024', /Diesen Tag gibt es nicht/],
  ['Name;Preis;Tag\nTee;1', /Zeile 2 hat weniger Zellen/],
  ['Name;Preis\n"Tee;1', /In Zeile 2 ist ein Anführungszeichen/],
  ['<html><table>', /keine lesbare Tabelle/],
])("what the readers say of %j is in the pack's language", async (text, message) => {
  inGerman(<ImportDialog dataSource={new BindingSource(shop(), 'Artikel')} open onClose={() => {}} />)
  fireEvent.change(document.querySelector('[type=file]'), { target: { files: [new File([text], 'a.csv')] } })
  expect(await screen.findAllByText(message, {}, { timeout: 20_000 })).not.toEqual([])
})

test.each([
  [() => new Response('', { status: 401 }), de.serverSignedOut],
  [() => Promise.reject(new TypeError('fetch failed')), de.errors.OutcomeUnknown],
])("a server's failure is in the pack's language (%#)", async (fetch, message) => {
  const ds = shop()
  const adapter = new RestAdapter(ds, {
    url: '/api',
    fetch,
    resources: { Artikel: 'a' },
    retry: { attempts: 1 },
  })
  ds.tables.Artikel.add({ Name: 'Tee' })
  inGerman(<BindingNavigator source={new BindingSource(ds, 'Artikel')} adapter={adapter} />)
  await act(() => adapter.save().catch(() => {}))
  expect(screen.getByRole('alert').textContent).toContain(message)
})
