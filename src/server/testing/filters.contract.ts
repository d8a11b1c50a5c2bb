import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { DataSet, defineSchema, where } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { valueToJson } from '../../values/json.js'
import { insert } from './databases.js'

const CASES =
  process.env.EXPRESSION_CASES ?? fileURLToPath(new URL('../../../conformance/expressions', import.meta.url))
const fixture = JSON.parse(readFileSync(join(CASES, 'fixture.json'), 'utf8'))
const cases = readdirSync(CASES)
  .filter((name) => name.endsWith('.jsonl'))
  .flatMap((name) => readFileSync(join(CASES, name), 'utf8').trim().split('\n'))
  .map((line) => JSON.parse(line))

const byName = (list) => Object.fromEntries(list.map(({ name, ...rest }) => [name, rest]))

/** The fixture with each row's index as its key, and relations that need no constraints. */
function schemaFor({ caseSensitive = false, define = [] }) {
  const tables = fixture.schema.tables.map(({ name, columns }) => ({
    name,
    columns: byName([
      ...columns,
      { name: 'row index', type: 'int32' },
      ...define
        .filter(({ table }) => table === name)
        .map(({ name, type, expression }) => ({ name, type, expression })),
    ]),
    primaryKey: ['row index'],
  }))
  const relations = fixture.schema.relations.map((relation) => ({ ...relation, constraint: false }))
  return { caseSensitive, tables: byName(tables), relations: byName(relations) }
}

const TEXTS = [
  '',
  ' ',
  'a',
  'A',
  'a ',
  'a\u3000',
  ' a',
  'ab',
  'aB',
  'a b',
  'b',
  'é',
  'e\u0301',
  'É',
  'e',
  'ß',
  'ss',
  'Σας',
  'σασ',
  'Ａ',
  'ｶﾞ',
  'ガ',
  'が',
  'İ',
  'I',
  'ı',
  '😀',
  'a😀b',
  '5%',
  '5_',
  "it's",
  'a\\b',
  '"',
  '{a,b}',
  '10',
  '9',
  null,
]
const ODD_VALUES = {
  string: TEXTS,
  char: ['a', 'A', 'b', '0'],
  uri: ['http://a.test/x', 'HTTP://A.test/X'],
  guid: ['0f8fad5b-d9cb-469f-a165-70867728950e', 'ff8fad5b-d9cb-469f-a165-70867728950e'],
  boolean: [true, false],
  byte: [0, 255, 7],
  sbyte: [-128, 127],
  int16: [-32768, 0, 3],
  uint16: [65535, 1],
  int32: [-2147483648, 2147483647, 0, 3],
  uint32: [4294967295, 3],
  int64: [-(2n ** 63n), 9007199254740993n, 3n],
  uint64: [2n ** 64n - 1n, 3n],
  single: [0.1, -0, 3.4e38, NaN, 3],
  double: [0.1 + 0.2, 5e-324, -0, NaN, Infinity, -Infinity, 3],
  decimal: ['0.1', '-12345678901234567890.12345678', '3', '2.5', '0'],
  date: ['0001-01-01', '9999-12-31', '2026-03-01'],
  dateTime: ['2026-03-01T00:00:00', '2026-03-01T23:59:59.999999', '0001-01-01T00:00:00.000001'],
  dateTimeOffset: ['2026-03-01T09:30:00.5+00:00', '1999-01-01T00:00:00+00:00'],
  timeSpan: ['-1.02:30:00.5000000', '00:00:00', '9999.23:59:59.9999990'],
  binary: [new Uint8Array([0, 255]), new Uint8Array([]), new Uint8Array([9])],
  object: [{ a: [1, null, 'x'], b: 2n }, 'text', false],
}

export function filtersContract(bench) {
  /** The same rows in memory and in the database. */
  async function twins(columns, rows, settings = {}) {
    const schema = defineSchema({
      ...settings,
      tables: { T: { columns: { ID: { type: 'int32' }, ...columns }, primaryKey: ['ID'] } },
    })
    const site = await bench().site(schema)
    const table = new DataSet(schema).tables.T
    table.load(rows.map((row, ID) => ({ ID, ...row })))
    const stored = table.columns.filter(({ expression }) => !expression)
    const wire = [...table.rows].map((row) =>
      Object.fromEntries(stored.map(({ name, type }) => [name, valueToJson(type, row.get(name))])),
    )
    const saved = await site.save(wire.map((row) => insert('T', row)))
    expect(site.errors).toEqual([])
    expect(saved.rows).toEqual(wire)
    async function agree(filter, sort = 'ID') {
      const found = await site.read('T', { filter, sort, columns: [] })
      expect(
        found.map(({ ID }) => ID),
        `${filter} by ${sort}`,
      ).toEqual(table.select(filter, `${sort}, ID`).map(({ ID }) => ID))
    }
    return { site, table, wire, agree }
  }

  function everyType(more = {}) {
    const types = Object.keys(ODD_VALUES)
    const rows = Array.from({ length: 10 }, (_, i) =>
      Object.fromEntries(
        types.map((type) => [type, ODD_VALUES[type][i % (ODD_VALUES[type].length + 1)] ?? null]),
      ),
    )
    return twins({ ...Object.fromEntries(types.map((type) => [type, { type }])), ...more }, rows)
  }

  describe('SQL answers as memory does', () => {
    test('for the recorded filters and sorts', async () => {
      const rows = Object.entries(fixture.rows).map(([table, list]) => [
        table,
        list.map((row, i) => ({ ...row, 'row index': i })),
      ])
      const site = await bench().site(schemaFor({}), { rows: Object.fromEntries(rows) })
      const clients = new Map()
      const tally = {}
      const wrong = []
      for (const { id, kind, table, expression, filter, sort, expected, caseSensitive, define } of cases) {
        if (kind !== 'filter' && kind !== 'sort') continue
        const variant = JSON.stringify([caseSensitive, define])
        if (!clients.has(variant))
          clients.set(variant, site.client({ schema: schemaFor({ caseSensitive, define }) }))
        const answer = await clients
          .get(variant)
          .query(table, { filter: expression ?? filter, sort, columns: [] })
        let outcome = 'wrong'
        if (answer.code === 'Untranslatable') outcome = `refused: ${answer.detail.replace(/ \(At.*/, '')}`
        else if (expected.error && answer.status === 400)
          outcome = answer.code === expected.error ? 'same error' : 'another error'
        else if (expected.rows && String(answer.rows) === String(expected.rows)) outcome = 'same rows'
        if (outcome === 'wrong')
          wrong.push({
            id,
            expression,
            sort,
            expected,
            got: answer.rows ?? answer.detail,
            cause: clients.get(variant).errors.at(-1)?.message,
          })
        ;(tally[kind] ??= {})[outcome] = (tally[kind][outcome] ?? 0) + 1
      }
      if (process.env.SHOW_TALLY) console.log(tally)
      expect(wrong).toEqual([])
      const refused = Object.entries(tally.filter).filter(([outcome]) => outcome.startsWith('refused'))
      expect(refused.reduce((sum, [, count]) => sum + count, 0)).toBeLessThan(tally.filter['same rows'] / 20)
    })

    test.each([
      ['ignoring case', {}, {}],
      ['minding case', { caseSensitive: true }, {}],
      ['exactly', {}, { exact: true }],
    ])('for text compared %s', async (_, settings, column) => {
      const { agree } = await twins(
        { S: { type: 'string', ...column } },
        TEXTS.map((S) => ({ S })),
        settings,
      )
      await agree('', 'S')
      await agree('', 'S DESC')
      await agree("Len(S) = 2 OR Substring(S, 4, 1) = 'b' OR Trim(S) + '!' = 'a!'")
      await agree(where`S IN ${TEXTS.filter((text, i) => text !== null && i % 2)}`)
      for (const text of TEXTS.filter((text) => text !== null)) {
        const literal = text.replace(/[%']/g, (sign) => (sign === '%' ? '[%]' : "''"))
        await agree(where`S = ${text}`)
        await agree(where`S > ${text}`)
        await agree(`S LIKE '*${literal}*'`)
      }
    })

    test('for Turkish case', async () => {
      const { agree } = await twins(
        { S: { type: 'string' } },
        TEXTS.map((S) => ({ S })),
        { locale: 'tr-TR' },
      )
      for (const text of ['i', 'I', 'ı', 'İ']) await agree(where`S = ${text}`)
    })

    test('for every type: stored, compared as an original, sorted, paged and summed', async () => {
      const { site, table, wire, agree } = await everyType()
      const untouched = await site.save(
        wire.map((row) => ({ op: 'update', table: 'T', key: row, values: {}, original: row })),
      )
      expect(untouched.rows).toEqual(wire)
      const rewritten = await site.save(
        wire.map((row, i) => ({
          op: 'update',
          table: 'T',
          key: row,
          values: { ...wire.at(i - 1), ID: row.ID },
        })),
      )
      expect(rewritten.rows).toEqual(wire.map(({ ID }, i) => ({ ...wire.at(i - 1), ID })))
      await site.save(wire.map((row) => ({ op: 'update', table: 'T', key: row, values: row })))
      for (const type of Object.keys(ODD_VALUES).filter((name) => name !== 'object')) {
        await agree('', `${type} DESC`)
        const paged = []
        for (let after, more = true; more; more = after !== undefined) {
          const page = await site.query('T', { sort: type, columns: [], limit: 3, after })
          paged.push(...page.rows.flat())
          after = page.next
        }
        expect(paged, type).toEqual(table.select('', `${type}, ID`).map(({ ID }) => ID))
      }
      const aggregates = [
        ...['string', 'char', 'boolean', 'double', 'date', 'timeSpan'].flatMap((column) =>
          ['min', 'max', 'count'].map((aggregate) => ({ aggregate, column })),
        ),
        ...['byte', 'int16', 'int32', 'decimal', 'timeSpan'].map((column) => ({ aggregate: 'sum', column })),
        ...['byte', 'int16', 'decimal'].map((column) => ({ aggregate: 'avg', column })),
      ]
      for (const filter of ['ID > 0', 'ID < 0']) {
        const expected = aggregates
          .map(({ aggregate, column }) => table.computeTyped(`${aggregate}(${column})`, filter))
          .map(({ type, value }) => valueToJson(type, value))
        const answer = await site.query('T', { filter, aggregates, limit: 0 })
        expect(answer.aggregates.map(({ value }) => value)).toEqual(expected)
      }
    })

    test('at the edges of numbers and times', async () => {
      const { agree } = await everyType({
        Third: { type: 'decimal', expression: 'decimal / 3' },
        Rounded: { type: 'decimal', scale: 1, expression: 'decimal / 2' },
      })
      for (const filter of [
        'double > 0',
        'double <= 0.3',
        'double >= single',
        '1 / single < 0',
        'double / 0 > 5',
        'single = 0.1',
        'single > int16',
        'int64 = 9007199254740993',
        'uint64 > 9223372036854775807',
        'byte IN (7, 255)',
        'uint32 IN (3)',
        'int16 < 2.5',
        'byte > 6.6',
        "Third = Convert('0.0333333333333333333333333333', 'System.Decimal')",
        'Third * 3 = decimal',
        'Rounded = 1.3',
        "decimal > 0 AND Convert(decimal, 'System.Int32') = 2",
        'decimal <> 0 AND 1 / decimal > 1',
        'IsNull(decimal, 0) + 1 = 1',
        'dateTime <= #2026-03-01T23:59:59.9999999#',
        'dateTime >= #2026-03-01T23:59:59.9999999#',
        'dateTime = #2026-03-01T23:59:59.9999999#',
        'date = dateTime',
        'date > #2026-02-28T12:00:00#',
        "timeSpan < '-1.02:30:00.4999999'",
        "dateTimeOffset = '2026-03-01T10:30:00.5+01:00'",
        "guid = '0F8FAD5B-D9CB-469F-A165-70867728950E'",
        "guid <> 'none'",
        "char = 'a'",
        "uri = 'http://a.test/x'",
        'object IS NULL',
        'binary IS NOT NULL',
      ])
        await agree(filter)
    })

    test('for nulls under any nesting of AND, OR and NOT', async () => {
      const truths = [true, false, null]
      const rows = truths.flatMap((A) => truths.flatMap((B) => [0, 2, null].map((N) => ({ A, B, N }))))
      const { agree } = await twins(
        { A: { type: 'boolean' }, B: { type: 'boolean' }, N: { type: 'int32' } },
        rows,
      )
      const { filter } = fc.letrec((tie) => ({
        filter: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(
            'A',
            'B',
            'N > 1',
            'N IN (2, null)',
            '(N <> 0 AND 4 % N = 0)',
            'IsNull(A, B)',
            'IIF(A, N, 1.5) > 1',
          ),
          tie('filter').map((a) => `NOT (${a})`),
          tie('filter').map((a) => `(${a}) IS NULL`),
          fc
            .tuple(
              fc.array(tie('filter'), { minLength: 2, maxLength: 3 }),
              fc.constantFrom(') AND (', ') OR ('),
            )
            .map(([all, word]) => `(${all.join(word)})`),
        ),
      }))
      await fc.assert(
        fc.asyncProperty(filter, (text) => agree(text)),
        { seed: 6, numRuns: 120 },
      )
    })

    test('for long and deep filters, or refuses them', async () => {
      const { site, agree } = await twins(
        { S: { type: 'string' } },
        TEXTS.map((S) => ({ S })),
      )
      const many = (count, make) => Array.from({ length: count }, (_, i) => make(i))
      await agree(many(3000, (i) => `ID = ${i * 2}`).join(' OR '))
      await agree(many(3000, (i) => `S = '${i}'`).join(' OR '))
      await agree(`NOT (${many(1000, (i) => `ID <> ${i * 2}`).join(' AND ')})`)
      await agree(`ID IN (${many(15_000, (i) => i * 3)})`)
      await agree(`${'NOT ('.repeat(200)}ID > 3${')'.repeat(200)}`)
      const doubling = many(60, () => 0).reduce((inner) => `IIF(${inner} > 1, 1.5, ID)`, 'ID')
      expect((await site.query('T', { filter: `${doubling} > 1` })).code).toBe('Untranslatable')
    })

    test('or names what it cannot translate', async () => {
      const { site } = await everyType({
        Shown: { type: 'string', expression: "Convert(double, 'System.String')" },
      })
      expect(await site.query('T', { filter: 'ID > 0 AND string LIKE uri' })).toMatchObject({
        status: 400,
        code: 'Untranslatable',
        position: 18,
        detail: expect.stringContaining('LIKE with a pattern that is not constant'),
      })
      expect((await site.query('T', { sort: 'Shown' })).detail).toMatch(/from double to string.*Shown/)
      expect((await site.query('T', { filter: "string = 'a\0'" })).code).toBe('Untranslatable')
    })
  })
}
