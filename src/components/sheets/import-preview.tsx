'use client'
import { type ReactElement, useId } from 'react'
import { useSettings } from '../../react/contract.js'
import { cellText, columnLetters, type ColumnMatch } from '../../sheets/contract.js'
import type { ImportSession, ImportState } from './import-session.js'

const PREVIEW_ROWS = 5

interface PartProps {
  session: ImportSession
  state: ImportState
}

/** The choice of sheet and of header row. */
export function SheetChoices({ session, state: { sheets = [], sheet, match } }: PartProps): ReactElement {
  const { strings } = useSettings()
  const around = match
    ? [...match.skipped, { number: match.headerRow }, ...match.preview.slice(0, PREVIEW_ROWS)]
    : []
  return (
    <>
      {sheets.length > 1 && (
        <label className="rb-tool-row">
          {strings.importSheet}
          <select
            className="rb-select"
            value={sheet?.name}
            onChange={({ target }) => session.chooseSheet(sheets[target.selectedIndex]!)}
          >
            {sheets.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {match && (
        <label className="rb-tool-row">
          {strings.importHeaderRow}
          <select
            className="rb-select"
            value={match.headerRow}
            onChange={({ target }) => session.chooseSheet(sheet!, Number(target.value))}
          >
            <option value={0}>{strings.importNoHeader}</option>
            {around.map(({ number }) => number > 0 && <option key={number}>{number}</option>)}
          </select>
        </label>
      )}
    </>
  )
}

/** The first rows as the file has them, under a choice of what each column stands for. */
export function Preview({ session, match }: { session: ImportSession; match: ColumnMatch }): ReactElement {
  const { strings } = useSettings()
  const names = match.headers.map((header, i) => header || strings.importColumn(columnLetters(i)))
  return (
    <div className="rb-table-scroller">
      <table className="rb-table rb-import-preview" aria-label={strings.importPreview}>
        <thead>
          <tr>
            {names.map((name, i) => (
              <th key={i} scope="col">
                <div>{name}</div>
                <select
                  className="rb-select"
                  aria-label={strings.importTarget(name)}
                  value={match.columns[i] ?? ''}
                  onChange={({ target }) => session.chooseColumn(i, target.value || null)}
                >
                  <option value="">{strings.importLeaveOut}</option>
                  {session.target.columns.map(({ name, caption }) => (
                    <option key={name} value={name}>
                      {caption}
                    </option>
                  ))}
                </select>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {match.preview.slice(0, PREVIEW_ROWS).map(({ number, cells }) => (
            <tr key={number}>
              {match.columns.map((name, i) => (
                <td key={i} data-left-out={name === null || undefined}>
                  {cellText(cells[i]).slice(0, 100)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

interface QuestionProps<Value> {
  text: string
  options: readonly (readonly [Value, string])[]
  value: Value | undefined
  onChange: (value: Value) => void
}

function Question<Value extends string>({
  text,
  options,
  value,
  onChange,
}: QuestionProps<Value>): ReactElement {
  const id = useId()
  return (
    <div role="radiogroup" aria-labelledby={id}>
      <strong id={id}>{text}</strong>
      <div className="rb-option-cards">
        {options.map(([option, label]) => (
          <label key={option} className="rb-option-card">
            <input type="radio" name={id} checked={option === value} onChange={() => onChange(option)} />
            {label}
          </label>
        ))}
      </div>
    </div>
  )
}

/** Asks how to read a date or a number of the file, where it could mean two things. The answer holds for all. */
export function Questions({
  session,
  state: { doubts: { date, number } = {}, answers },
}: PartProps): ReactElement {
  const { strings, locale } = useSettings()
  const long = new Intl.DateTimeFormat(locale, { dateStyle: 'long', timeZone: 'UTC', calendar: 'gregory' })
  const [, whole = '', mark, fraction = ''] = /(\d+)([.,])(\d+)/.exec(number ?? '') ?? []
  const plain = new Intl.NumberFormat(locale, { useGrouping: false })
  return (
    <>
      {date && (
        <Question
          text={strings.importDateQuestion(date.text)}
          options={date.days.map(([order, day]) => [order, long.format(new Date(day))] as const)}
          value={answers?.dateOrder}
          onChange={(dateOrder) => session.answer({ dateOrder })}
        />
      )}
      {number && (
        <Question<'.' | ','>
          text={strings.importMarkQuestion(number)}
          options={[
            [
              mark === ',' ? ',' : '.',
              strings.importMarkIsDecimal(plain.format(Number(`${whole}.${fraction}`))),
            ],
            [mark === ',' ? '.' : ',', strings.importMarkIsGroup(plain.format(Number(whole + fraction)))],
          ]}
          value={answers?.decimalMark}
          onChange={(decimalMark) => session.answer({ decimalMark })}
        />
      )}
    </>
  )
}
