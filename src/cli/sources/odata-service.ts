import { describeModel, Model, Service } from '../../odata/contract.js'
import { UsageError, type Warn } from '../terminal.js'
import type { Reading } from './source-file.js'

export const isService = (source: string): boolean => /^https?:\/\//i.test(source)

/** With no `entitySets` it takes them all. */
export function readMetadata(text: string, entitySets: readonly string[] | undefined, warn: Warn): Reading {
  const model = new Model(text)
  const dataSet = describeModel(model, entitySets ?? model.setNames, warn)
  const { queries = {}, commands = {} } = dataSet.core.settings
  const routines = [...Object.entries(queries), ...Object.entries(commands)].map(([name, routine]) => ({
    name,
    table: 'table' in routine ? routine.table : undefined,
    parameters: Object.entries(routine.parameters ?? {}),
    returns: 'returns' in routine ? routine.returns : undefined,
  }))
  return { dataSet, isSample: false, isOData: true, routines }
}

/** `url` is the service's root or its `$metadata`, and each header is `Name: value`. */
export function fetchMetadata(url: string, headers: readonly string[]): Promise<string> {
  if (URL.canParse(url) && new URL(url).username !== '')
    throw new UsageError("Give the sign-in as --header 'Authorization: ...', and not in the address.")
  const pairs = headers.map((header): [string, string] => {
    const [, name, value] = /^([\w-]+):\s*(.+)$/.exec(header) ?? []
    if (!name) throw new UsageError("--header takes 'Name: value'.")
    return [name, value!]
  })
  return new Service({ url, headers: pairs }).readMetadata()
}
