import type { HttpOptions } from '../adapters/contract.js'

/** Where an OData service is, and how to talk to it. */
export interface ODataTransportOptions extends HttpOptions {
  /** The service's root. Its query string, such as `?sap-client=100`, goes with every request. */
  readonly url: string
  /** The text of `$metadata`, or of the part that is used. By default it is fetched once, on first use. */
  readonly metadata?: string
  /** The form of a save's `$batch`. The default is `multipart`. */
  readonly batch?: 'multipart' | 'json'
  /** Fetches a CSRF token before the first write. By default one is fetched when the service asks for it. */
  readonly csrf?: boolean
  /** Whether the service takes repeatable requests. By default its metadata says. */
  readonly repeatableRequests?: boolean
  /** Set if the service compares text whatever its case, so that filters need no `tolower`. */
  readonly ignoresCase?: boolean
}
