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

/** The indexes of the folded texts that equal what was typed, that start with it, and that hold all its words. */
export function searchTexts(
  texts: readonly string[],
  typed: string,
): [equal: number[], starting: number[], holding: number[]] {
  const wanted = foldText(typed)
  const words = [...new Set(wanted.split(' '))]
  const found: ReturnType<typeof searchTexts> = [[], [], []]
  texts.forEach((text, index) => {
    if (text.startsWith(wanted)) found[text.length === wanted.length ? 0 : 1].push(index)
    else if (words.every((word) => text.includes(word))) found[2].push(index)
  })
  return found
}
