import { createHash, timingSafeEqual } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import type { IncomingMessage, RequestListener } from 'node:http'
import { Readable } from 'node:stream'
import { PROBLEM_CONTENT_TYPE } from '../../protocol/contract.js'
import type { ErrorCode } from '../../values/contract.js'

type Route = (request: Request) => Promise<Response>

const PAGE = new URL(/* @vite-ignore */ '../../studio-page/', import.meta.url)
/** The page's own files hold no data, and are all that is served without the token. */
const PAGE_FILE = /^\/assets\/[\w-]+\.(js|css|svg)$/
const TYPES: Readonly<Record<string, string>> = {
  js: 'text/javascript',
  css: 'text/css',
  svg: 'image/svg+xml',
}
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
}

export function problem(status: number, code: ErrorCode, detail: string): Response {
  const body = { type: 'about:blank', title: code, status, code, detail }
  return new Response(JSON.stringify(body), { status, headers: { 'Content-Type': PROBLEM_CONTENT_TYPE } })
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

async function pageFile(path: string, type: string): Promise<Response> {
  const bytes = await readFile(new URL(path, PAGE)).catch(() => undefined)
  return bytes
    ? new Response(bytes, { headers: { 'Content-Type': `${type}; charset=utf-8` } })
    : problem(404, 'NotFound', `The studio's page has no ${path}. In a clone, run npm run build.`)
}

async function answer(incoming: IncomingMessage, token: string, route: Route): Promise<Response> {
  const { method = 'GET', headers, socket } = incoming
  const { host = '', origin, authorization } = headers
  // Another site's page can reach a loopback port, by its own name or from its own origin.
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host)
  if (
    !hosts.includes(host) ||
    (origin !== undefined && origin !== `http://${host}`) ||
    !incoming.url?.startsWith('/')
  )
    return problem(403, 'Forbidden', 'The studio answers only its own page, at the address that it printed.')
  const url = new URL(`http://${host}${incoming.url}`)
  const extension = PAGE_FILE.exec(url.pathname)?.[1]
  if (method === 'GET' && url.pathname === '/') return pageFile('index.html', 'text/html')
  if (method === 'GET' && extension) return pageFile(url.pathname.slice(1), TYPES[extension]!)
  const given = authorization?.replace(/^Bearer /, '') ?? url.searchParams.get('token') ?? ''
  if (!timingSafeEqual(digest(given), digest(token)))
    return problem(
      401,
      'Unauthorized',
      'Open the whole address that rowbind studio printed. Each run has a new one.',
    )
  if (method !== 'GET' && method !== 'POST')
    return problem(405, 'BadRequest', `The studio takes no ${method}.`)
  const body = method === 'POST' ? (Readable.toWeb(incoming) as ReadableStream) : undefined
  const init = { method, headers: headers as Record<string, string>, body, duplex: 'half' }
  return route(new Request(url, init))
}

/** Serves the page to this machine, and `route` to those who also have the token. */
export function listenerFor(token: string, route: Route, report: (error: unknown) => void): RequestListener {
  return async (incoming, outgoing) => {
    const response = await answer(incoming, token, route).catch((error: unknown) => {
      report(error)
      return problem(500, 'Internal', 'The studio failed. Its terminal says why.')
    })
    const body = Buffer.from(await response.arrayBuffer())
    for (const [name, value] of [...response.headers, ...Object.entries(HEADERS)])
      outgoing.setHeader(name, value)
    outgoing.writeHead(response.status).end(body)
  }
}
