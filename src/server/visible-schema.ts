import { type DataSetJson, schemaPart } from '../data/contract.js'
import type { RequestContext } from './request-context.js'

/** The schema as an empty data set, without anything that the caller's grants hide or that would name such a thing. */
export function visibleSchema({ catalog, access }: RequestContext): DataSetJson {
  return schemaPart(catalog.set, {
    hasTable: ({ name }) => access.rows(name, 'read') !== false,
    hasColumn: ({ core, name }) => !access.hides(core.name, name),
    hasCommand: (name) => access.mayRun(name),
  }).toJSON()
}
