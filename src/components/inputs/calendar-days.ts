/** Days are ISO text, and are reckoned in UTC, where no clock change can skip or repeat one. */
export type Day = string

const FIRST: Day = '0001-01-01'
const LAST: Day = '9999-12-31'

export function dateOf(day: Day): Date {
  return new Date(`${day}T00:00:00Z`)
}

/** Undefined outside the years that a column can hold. */
function dayOf(date: Date): Day | undefined {
  const year = date.getUTCFullYear()
  return year < 1 || year > 9999 ? undefined : date.toISOString().slice(0, 10)
}

function shifted(day: Day, days: number): Day | undefined {
  return dayOf(new Date(dateOf(day).getTime() + days * 86_400_000))
}

export function addDays(day: Day, days: number): Day {
  return shifted(day, days) ?? (days < 0 ? FIRST : LAST)
}

/** The 31st goes to the last day of a shorter month. */
export function addMonths(day: Day, months: number): Day {
  const date = dateOf(day)
  const wanted = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0)
  date.setUTCDate(Math.min(wanted, date.getUTCDate()))
  return dayOf(date) ?? day
}

/** How many days into its week a day is, in a locale. */
export function placeInWeek(day: Day, locale: string): number {
  type Week = { firstDay: number }
  const info = new Intl.Locale(locale) as { getWeekInfo?(): Week; weekInfo?: Week }
  const firstDay = (info.getWeekInfo?.() ?? info.weekInfo)?.firstDay ?? (locale === 'en-US' ? 7 : 1)
  return (dateOf(day).getUTCDay() - firstDay + 7) % 7
}

/** The six weeks that a calendar shows for a day's month. */
export function weeksAround(day: Day, locale: string): (Day | undefined)[][] {
  const first = `${day.slice(0, 8)}01`
  const lead = placeInWeek(first, locale)
  return Array.from({ length: 6 }, (_, week) =>
    Array.from({ length: 7 }, (_, i) => shifted(first, week * 7 + i - lead)),
  )
}
