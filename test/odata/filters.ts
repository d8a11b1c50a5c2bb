import fc from 'fast-check'

const comparison = fc.constantFrom('=', '<>', '<', '<=', '>', '>=')
const equality = fc.constantFrom('=', '<>')
const words = (...parts: fc.Arbitrary<unknown>[]) => fc.tuple(...parts).map((all) => all.join(' '))
const any = fc.constantFrom

/** Filters on orders, with nulls in every place. `numbers` are the numeric operands that the service takes. */
export function filtersOver(...numbers: string[]): fc.Arbitrary<string> {
  const test = fc.oneof(
    words(any(...numbers), comparison, any('2', '2.5', '-1', 'NULL', "'3'", '1 + 1', ...numbers)),
    words(
      any('ShipName', "IsNull(ShipName, '')", 'Parent(Customers_Orders).Name', 'Trim(ShipName)'),
      equality,
      any("'ACME'", "'o''neil'", "''", "'50%'"),
    ),
    words(
      any('ShipName', 'Status'),
      any('LIKE', 'NOT LIKE'),
      any("'a*'", "'*E'", "'*''*'", "'*[%]'", "'*'", "'acme'", "'*t*'"),
    ),
    words(any('Status'), equality, any("'DRAFT'", "'posted'", "'none'")),
    words(any('Day'), comparison, any('#2024-01-02#', '#2024-01-02 10:00#')),
    words(any('Freight', 'ShipName', 'Status'), any('IS NULL', 'IS NOT NULL')),
    words(any('Freight'), any('IN', 'NOT IN'), any('(1, 2.5)', '(3, NULL)')),
    any('Rush', 'Rush = false', 'true', 'IIF(Rush, Freight, 3) > 2', '(Freight > 2) IS NULL'),
  )
  return fc.letrec<{ filter: string }>((tie) => ({
    filter: fc.oneof(
      { maxDepth: 3 },
      test,
      tie('filter').map((inner) => `NOT (${inner})`),
      words(tie('filter'), any(') AND (', ') OR ('), tie('filter')).map((pair) => `(${pair})`),
    ),
  })).filter
}

export const CUSTOMERS = [
  { Code: 'A', Name: 'Acme' },
  { Code: "O'N/1", Name: null },
]

const pick = <T>(values: T[], n: number) => values[n % values.length]!

export const ORDERS = Array.from({ length: 60 }, (_, n) => ({
  Customer_Code: pick(['A', "O'N/1", null], n >> 1),
  ShipName: pick(['Acme', null, "O'Neil", '50%', '', ' acme', 'Tate'], n),
  Freight: pick([null, 1, 2, 2.5, 3], n),
  Weight: pick([2, null, 3, -1], n),
  Day: pick(['2024-01-01', '2024-01-02', '2024-01-03', null], n >> 2),
  Status: pick(['draft', 'posted', null], n >> 3),
  Rush: pick([true, false, null], n),
}))
