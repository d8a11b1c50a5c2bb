import type { Limits } from '../protocol/contract.js'
import type { Access } from './access.js'
import type { Catalog } from './sql/catalog.js'

/** What every step of a request needs to know. */
export interface RequestContext {
  readonly catalog: Catalog
  readonly access: Access
  readonly limits: Limits
}
