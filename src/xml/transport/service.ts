import {
  errorFor,
  HttpClient,
  type HttpRequest,
  type Reply,
  TransportError,
} from '../../adapters/contract.js'
import type { DataSet } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { Warnings, XmlError } from '../problems.js'
import { RowWriter } from '../rows/write-rows.js'
import { SchemaWriter } from '../schema/write-schema.js'
import { Markup } from '../syntax/markup.js'
import { encodeName, SOAP_11, SOAP_12 } from '../syntax/names.js'
import { survey } from '../survey.js'
import { zoneNamed } from '../cells/time-zone.js'
import { checkWritable } from '../write-xml.js'
import type { DiffGramTransportOptions, FillOperation, SaveOperation } from './options.js'

type Parameters = ReturnType<NonNullable<FillOperation['parameters']>>

const XML_TYPES = 'application/xml, text/xml'

/** The wire: requests to a .NET service, plain or in SOAP envelopes. */
export class Service {
  private readonly http: HttpClient
  /** The last part of a SOAP address, which must be posted to with no slash after it. */
  private readonly endpoint: string

  constructor(private readonly options: DiffGramTransportOptions) {
    const { url, soap } = options
    const cut = url.lastIndexOf('/')
    this.endpoint = /^https?:\/\//i.test(url) ? url : url.slice(cut + 1)
    this.http = new HttpClient({ ...options, url: !soap ? url : cut < 0 ? '.' : url.slice(0, cut) }, true)
  }

  fillRequest(operation: string, parameters: Parameters): HttpRequest {
    const given = Object.entries(parameters).flatMap(([name, value]) =>
      value == null ? [] : [[name, String(value)] as const],
    )
    if (this.options.soap) {
      return this.envelope(operation, (out) =>
        given.forEach(([name, text]) => out.leaf(`s:${encodeName(name)}`, {}, text)),
      )
    }
    const search = new URLSearchParams(Object.fromEntries(given)).toString()
    const path = search ? `${operation}${operation.includes('?') ? '&' : '?'}${search}` : operation
    return { method: 'GET', path, headers: { Accept: XML_TYPES } }
  }

  /** The changes go as .NET serialises a DataSet: a schema and then a DiffGram. */
  saveRequest({ operation, parameter = 'DataSet' }: SaveOperation, { core }: DataSet): HttpRequest {
    checkWritable(core)
    const zone = zoneNamed(this.options.timeZone)
    const write = (out: Markup, prefix: string): void =>
      out.element(prefix + encodeName(parameter), {}, () => {
        new SchemaWriter(core, out, zone).write()
        new RowWriter(core, out, zone).diffGram()
      })
    if (this.options.soap) return this.envelope(operation, (out) => write(out, 's:'))
    const out = new Markup()
    write(out, '')
    const headers = { Accept: XML_TYPES, 'Content-Type': 'application/xml; charset=utf-8' }
    return { method: 'POST', path: operation, body: out.toString(), headers }
  }

  /** Gives a reply that is a success. A SOAP fault is thrown with the code `Data`. */
  async call(request: HttpRequest, signal: AbortSignal | undefined): Promise<Reply> {
    const reply = await this.http.send({ ...request, signal })
    const fault = faultIn(reply)
    if (fault) throw new TransportError('Data', fault, { status: reply.status })
    // A 202 only promises the work, and a redirect may have turned a POST into a GET.
    const isUnproven =
      reply.status === 202 ||
      (request.method === 'POST' && reply.redirectedTo !== undefined && !/diffgram/.test(reply.text))
    if (isUnproven && reply.ok)
      throw new TransportError(
        'BadResponse',
        `The reply from ${reply.url} does not show that the request was carried out (HTTP ${reply.status}).`,
      )
    if (!reply.ok || /^\s*<(?:!doctype\s+)?html\b/i.test(reply.text)) throw errorFor(reply)
    return reply
  }

  private envelope(operation: string, content: (out: Markup) => void): HttpRequest {
    const { namespace, contract, version } = this.options.soap!
    const action = [namespace.replace(/\/$/, ''), contract, operation].filter(Boolean).join('/')
    const out = new Markup()
    out.element('soap:Envelope', { 'xmlns:soap': version === '1.2' ? SOAP_12 : SOAP_11 }, () =>
      out.element('soap:Body', {}, () =>
        out.element(`s:${encodeName(operation)}`, { 'xmlns:s': namespace }, () => content(out)),
      ),
    )
    const headers: Record<string, string> =
      version === '1.2'
        ? {
            Accept: 'application/soap+xml',
            'Content-Type': `application/soap+xml; charset=utf-8; action="${action}"`,
          }
        : { Accept: 'text/xml', 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: `"${action}"` }
    return { method: 'POST', path: this.endpoint, body: out.toString(), headers }
  }
}

function faultIn({ text }: Reply): string | undefined {
  if (!/<(?:[\w.-]+:)?Fault[\s>]/.test(text)) return undefined
  try {
    survey(text, undefined, false, new Warnings())
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    if (!(error instanceof XmlError)) return error.message
  }
  return undefined
}
