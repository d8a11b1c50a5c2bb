import { TransportError } from '../transport-error.js'

/** Stands in for the page's origin where there is no page, and a `fetch` of the application's takes bare paths. */
const NO_PAGE = 'http://page.invalid'
const LINK = /<([^<>]*)>((?:[^<,"]|"(?:[^"\\]|\\.)*")*)/g
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g

/** The target of the next page in a `Link` header, as RFC 8288 writes it. */
export function nextInLinks(header: string | null): string | undefined {
  for (const [, target, text] of (header ?? '').matchAll(LINK)) {
    const parameters = Array.from(
      text!.matchAll(PARAMETER),
      ([, name, quoted, bare]) => [name!.toLowerCase(), quoted ?? bare!] as const,
    )
    const types = parameters.find(([name]) => name === 'rel')?.[1] ?? ''
    const isAboutAnother = parameters.some(([name]) => name === 'anchor')
    if (!isAboutAnother && types.toLowerCase().split(/\s+/).includes('next')) return target
  }
  return undefined
}

/**
 * The address of a link in the reply to `url`, starting from `base` if that has one. The request's headers may hold a
 * token, so a link to another origin is refused.
 */
export function linkFrom(url: string, link: string, base = ''): string {
  const asked = new URL(url, globalThis.location?.href ?? NO_PAGE)
  const next = URL.canParse(link, new URL(base, asked)) ? new URL(link, new URL(base, asked)) : undefined
  if (next?.origin === asked.origin) return asked.origin === NO_PAGE ? next.pathname + next.search : next.href
  const where = next ? `is on another host, ${next.origin}, and is not followed` : 'has no valid address'
  throw new TransportError('BadResponse', `The next page of ${url} ${where}.`)
}
