/** One row of the benchmark's table. */
export type Line = {
  ID: number
  OrderID: number
  Product: string
  Customer: string
  Region: string
  Quantity: number
  Price: number
  Weight: number
  Shipped: boolean
  Day: string | Date
}

/** Where rows come from: parsed from a server's JSON, or built by a program's own code. */
export const SOURCES = ['json', 'code'] as const
export type Source = (typeof SOURCES)[number]

export const LINES_PER_ORDER = 10

const SYLLABLES = 'ba cé di fo gu ha jö ka lu mi ño pa qui ré sa tü vo wi xa zé'.split(' ')

/** Whole numbers below a bound, the same ones for the same seed. */
export function seeded(seed: number): (below: number) => number {
  return (below) => (seed = (seed * 48271) % 2147483647) % below
}

/** A word that differs for each number, even when case is ignored. */
function word(number: number, length: number): string {
  let text = ''
  for (let rest = number; length-- > 0; rest = Math.floor(rest / SYLLABLES.length))
    text += SYLLABLES[rest % SYLLABLES.length]
  if (number % 3 === 0) return text
  return number % 7 === 0 ? text.toUpperCase() : text[0]!.toUpperCase() + text.slice(1)
}

export const productName = (number: number): string => `${word(number, 3)} ${word(number % 97, 2)}`
export const regionName = (number: number): string => word(number, 3)

function shuffled(count: number, next: (below: number) => number): number[] {
  const numbers = Array.from({ length: count }, (_, i) => i)
  for (let i = count - 1; i > 0; i--) {
    const other = next(i + 1)
    ;[numbers[i], numbers[other]] = [numbers[other]!, numbers[i]!]
  }
  return numbers
}

const names = (count: number, nameOf: (number: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => nameOf(i))

/**
 * Rows as code builds them: equal texts are one string, and each day is a `Date`, at local midnight.
 * With `distinct`, no two rows have the same customer.
 */
export function buildLines(count: number, distinct = false): (Line & { Day: Date })[] {
  const next = seeded(1)
  const products = names(5000, productName)
  const customers = names(distinct ? count : 20_000, (number) => word(number, 6))
  const regions = names(20, regionName)
  return shuffled(count, next).map((place, i) => ({
    ID: i + 1,
    OrderID: 1 + Math.floor(place / LINES_PER_ORDER),
    Product: products[next(products.length)]!,
    Customer: customers[distinct ? place : next(customers.length)]!,
    Region: regions[next(regions.length)]!,
    Quantity: 1 + next(100),
    Price: next(100_000) / 100,
    Weight: next(2 ** 30) / 2 ** 20,
    Shipped: next(3) > 0,
    Day: new Date(2020, 0, 1 + next(2000)),
  }))
}

/** The same rows as a server would send them, with each day as text. */
export function makeLines(count: number, distinct: boolean): Line[] {
  const textOf = (day: Date): string =>
    new Date(Date.UTC(day.getFullYear(), day.getMonth(), day.getDate())).toISOString().slice(0, 10)
  return buildLines(count, distinct).map((line) => ({ ...line, Day: textOf(line.Day) }))
}

export function makeOrders(lineCount: number): { OrderID: number }[] {
  return Array.from({ length: Math.ceil(lineCount / LINES_PER_ORDER) }, (_, i) => ({ OrderID: i + 1 }))
}
