/** Letters that Unicode does not split into a plain letter and a mark. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
  '’': "'",
}

/** Text as it is searched: without case, accents or extra spaces. Marks that are vowels, as in Hindi, stay. */
export function foldText(text: string): string {
  const lower = /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : text
        .normalize('NFKD')
        .toLowerCase()
        .replace(/[\u0300-\u036f]/g, '')
        .replace(/[ßæœøłđðþıς’]/g, (letter) => PLAIN_LETTERS[letter]!)
  return lower.replace(/\s+/g, ' ').trim()
}

/**
 * The indexes of the items with a folded text that equals what was typed, with one that starts with it, and whose texts
 * together hold all its words. `members` has the items' texts, a column at a time.
 */
export function searchTexts(
  members: readonly (readonly string[])[],
  typed: string,
): [equal: number[], starting: number[], holding: number[]] {
  const wanted = foldText(typed)
  const words = [...new Set(wanted.split(' '))]
  const found: ReturnType<typeof searchTexts> = [[], [], []]
  members[0]?.forEach((_, index) => {
    if (members.some((texts) => texts[index]!.startsWith(wanted)))
      found[members.some((texts) => texts[index] === wanted) ? 0 : 1].push(index)
    else if (words.every((word) => members.some((texts) => texts[index]!.includes(word))))
      found[2].push(index)
  })
  return found
}
