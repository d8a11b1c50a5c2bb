/** Gives a function that blanks a database's password in text, however the address or the environment spells it. */
export function withoutPassword(source: string): (text: string) => string {
  const written = [
    /^\s*postgres(?:ql)?:\/\/[^:/]*:(.+)@/is.exec(source)?.[1],
    /[?&]password=([^&#]+)/.exec(source)?.[1],
  ]
  const decoded = written.map(
    (text) => text && new URLSearchParams(`p=${text.replace(/[&+]/g, encodeURIComponent)}`).get('p'),
  )
  const spellings = [...written, ...decoded, process.env.PGPASSWORD].filter((text): text is string =>
    Boolean(text),
  )
  return (text) => spellings.reduce((rest, password) => rest.replaceAll(password, '***'), text)
}
