import { useState } from 'react'
import { type DataSet, defineSchema, ExpressionError } from 'rowbind'
import { DataGrid, useBindingSource, useDataSet } from 'rowbind/react'

const columns = {
  Name: { type: 'string' },
  Country: { type: 'string' },
  Price: { type: 'decimal', scale: 2 },
  Stock: { type: 'int32' },
  Added: { type: 'date' },
} as const
const pantry = defineSchema({ tables: { Teas: { columns } } })

function load({ tables }: DataSet<typeof pantry>) {
  tables.Teas.load([
    { Name: 'Assam', Country: 'India', Price: '6.5', Stock: 40, Added: '2025-11-03' },
    { Name: 'Darjeeling', Country: 'India', Price: 14, Stock: 0, Added: '2026-01-19' },
    { Name: 'Dragon Well', Country: 'China', Price: '18.75', Stock: 12, Added: '2026-02-07' },
    { Name: 'House blend', Country: null, Price: 4, Stock: 95, Added: '2024-06-30' },
    { Name: 'Sencha', Country: 'Japan', Price: '11.2', Stock: 23, Added: '2025-09-12' },
  ])
}

const firstFilter = 'Price * Stock > 250'
const examples = [
  "Name LIKE 'D*'",
  "Country IN ('India', 'Japan')",
  'Country IS NULL',
  'Added >= #2026-01-01#',
  'Price > Avg(Price)',
  'Stock > 0 AND Prise < 10',
]

function Fault({ text, error }: { text: string; error: Error }) {
  const at = error instanceof ExpressionError ? error.position : undefined
  return (
    <>
      {at !== undefined && (
        <pre style={{ margin: 0 }}>
          {text.slice(0, at)}
          <mark>{text[at] ?? ' '}</mark>
          {text.slice(at + 1)}
        </pre>
      )}
      {error.message}
    </>
  )
}

export function Teas() {
  const [text, setText] = useState(firstFilter)
  const [error, setError] = useState<Error>()
  const teas = useBindingSource(useDataSet(pantry, load), 'Teas', { filter: firstFilter })

  function tryFilter(filter: string) {
    setText(filter)
    try {
      teas.setFilter(filter)
      setError(undefined)
    } catch (refusal) {
      // The last good filter stays.
      setError(refusal as Error)
    }
  }

  return (
    <div className="stack">
      <div className="row">
        {examples.map((example) => (
          <button key={example} className="rb-button" dir="ltr" onClick={() => tryFilter(example)}>
            {example}
          </button>
        ))}
      </div>
      <label className="rb-field">
        <span className="rb-label">Filter</span>
        <span className="rb-box" data-invalid={error && ''}>
          <input
            className="rb-input"
            dir="ltr"
            spellCheck={false}
            aria-invalid={Boolean(error)}
            value={text}
            onChange={({ target }) => tryFilter(target.value)}
          />
        </span>
      </label>
      <div role="status" dir="ltr" style={{ minHeight: '2lh', color: 'var(--rb-danger)' }}>
        {error && <Fault text={text} error={error} />}
      </div>
      <DataGrid dataSource={teas} aria-label="Teas" height={230} readOnly />
    </div>
  )
}
