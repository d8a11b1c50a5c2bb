'use client'
import { type ReactElement, useId, useState } from 'react'
import type { SuspectRow } from '../../sheets/contract.js'
import { Pager, pageStart } from '../parts/pager.js'
import type { ImportSession, ImportState } from './import-session.js'

const SUSPECTS_PAGE = 10

interface PartProps {
  session: ImportSession
  state: ImportState
}

interface QuestionProps<Value> {
  text: string
  options: readonly (readonly [Value, string])[]
  /** A list makes check boxes of the options. */
  value: Value | readonly Value[] | undefined
  onChange: (value: Value) => void
}

function Question<Value extends string | number>({
  text,
  options,
  value,
  onChange,
}: QuestionProps<Value>): ReactElement {
  const id = useId()
  const several = Array.isArray(value)
  return (
    <div role={several ? 'group' : 'radiogroup'} aria-labelledby={id} className="rb-import-question">
      <strong id={id}>{text}</strong>
      <div className="rb-option-cards">
        {options.map(([option, label]) => (
          <label key={option} className="rb-option-card">
            <input
              type={several ? 'checkbox' : 'radio'}
              name={id}
              checked={several ? value.includes(option) : option === value}
              onChange={() => onChange(option)}
            />
            {label}
          </label>
        ))}
      </div>
    </div>
  )
}

const toggled = <Value,>(list: readonly Value[], value: Value): Value[] =>
  list.includes(value) ? list.filter((other) => other !== value) : [...list, value]

/** Whether to add rows, update them or both, and what to match them by. */
export function IntentQuestions({ session, state }: PartProps): ReactElement {
  const { target } = session
  const { strings, modes } = target
  const labels = {
    add: strings.importModeAdd,
    update: strings.importModeUpdate,
    updateOnly: strings.importModeUpdateOnly,
  }
  const { mode, matchBy } = session.intent
  const offered = state.match!.columns.flatMap((name) =>
    name === null || target.isMasterKey(name) ? [] : [[name, target.captionOf(name)] as const],
  )
  return (
    <>
      {modes.length > 1 && (
        <Question
          text={strings.importMode}
          options={modes.map((one) => [one, labels[one]] as const)}
          value={mode}
          onChange={(one) => session.intend({ mode: one })}
        />
      )}
      {mode !== 'add' && offered.length > 0 && (
        <Question
          text={strings.importMatchBy}
          options={offered}
          value={matchBy}
          onChange={(name) => session.intend({ matchBy: toggled(matchBy, name) })}
        />
      )}
    </>
  )
}

function Suspects({ session, state, rows }: PartProps & { rows: readonly SuspectRow[] }): ReactElement {
  const { strings } = session.target
  const [place, setPlace] = useState(0)
  const start = pageStart(place, SUSPECTS_PAGE, rows.length)
  const page = rows.slice(start, start + SUSPECTS_PAGE)
  const { keepRows = [], skipRows = [] } = state.answers ?? {}
  const kept = page
    .filter(({ number, isLeftOut }) => keepRows.includes(number) || !(isLeftOut || skipRows.includes(number)))
    .map(({ number }) => number)
  const toggle = (number: number): void => {
    const others = (list: readonly number[]): number[] => list.filter((other) => other !== number)
    const [keep, skip] = [others(keepRows), others(skipRows)]
    ;(kept.includes(number) ? skip : keep).push(number)
    session.answer({ keepRows: keep, skipRows: skip })
  }
  return (
    <>
      <Question
        text={strings.importSuspects}
        options={page.map(({ number, text }) => [number, strings.importSuspect(number, text)] as const)}
        value={kept}
        onChange={toggle}
      />
      <Pager start={start} size={SUSPECTS_PAGE} count={rows.length} onMove={setPlace} />
    </>
  )
}

/** Asks how to read whatever in the file could mean two things. An answer holds for all that is like it. */
export function FileQuestions({ session, state }: PartProps): ReactElement {
  const {
    strings,
    wording: { locale },
  } = session.target
  const { doubts: { date, number } = {}, assumed: { merged, shortened, suspects = [] } = {}, answers } = state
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
      {merged && (
        <Question<'repeat' | 'first'>
          text={strings.importMergedQuestion(merged)}
          options={[
            ['repeat', strings.importMergedRepeat],
            ['first', strings.importMergedFirst],
          ]}
          value={answers?.mergedCells ?? 'repeat'}
          onChange={(mergedCells) => session.answer({ mergedCells })}
        />
      )}
      {shortened && (
        <Question<'refuse' | 'keep'>
          text={strings.importShortenedQuestion(shortened)}
          options={[
            ['refuse', strings.importShortenedRefuse],
            ['keep', strings.importShortenedKeep],
          ]}
          value={answers?.shortenedNumbers ?? 'refuse'}
          onChange={(shortenedNumbers) => session.answer({ shortenedNumbers })}
        />
      )}
      {suspects.length > 0 && <Suspects {...{ session, state }} rows={suspects} />}
    </>
  )
}
