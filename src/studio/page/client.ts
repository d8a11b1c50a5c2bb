import { RestAdapter } from '../../adapters/contract.js'
import type { DataSet } from '../../data/contract.js'
import { STUDIO_PATHS, type StudioSession } from '../../protocol/contract.js'
import type { FileContent } from '../parts/save-dialog.js'

/** The page's end of `rowbind studio`. */
export class Client {
  private readonly headers: Record<string, string>

  constructor(token: string) {
    this.headers = { Authorization: `Bearer ${token}` }
  }

  session(): Promise<StudioSession> {
    return this.ask(STUDIO_PATHS.session)
  }

  adapterFor(dataSet: DataSet): RestAdapter {
    return new RestAdapter(dataSet, { url: STUDIO_PATHS.data, headers: this.headers })
  }

  readonly sqlFor = (dataSet: DataSet): Promise<string> => this.ask(STUDIO_PATHS.sql, JSON.stringify(dataSet))

  readonly write = (name: string, content: FileContent, mayReplace: boolean): Promise<'written' | 'exists'> =>
    this.ask(
      `${STUDIO_PATHS.file}?${new URLSearchParams({ name, ...(mayReplace && { replace: 'true' }) })}`,
      content,
    )

  private async ask<Answer>(path: string, body?: FileContent): Promise<Answer> {
    const response = await fetch(path, {
      method: body === undefined ? 'GET' : 'POST',
      headers: this.headers,
      body,
    }).catch(() => {
      throw new Error('The studio does not answer. Is it still running in its terminal?')
    })
    const answer: unknown = await response.json()
    if (!response.ok) throw new Error((answer as { detail: string }).detail)
    return answer as Answer
  }
}
