export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

/** A number of rows, in English. */
export const rows = (count: number): string => counted(count, 'row')
