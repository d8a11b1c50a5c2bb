import type { HttpOptions, TransportQuery } from '../../adapters/contract.js'

/** A call that returns a DataSet or a DataTable. */
export interface FillOperation {
  /** The SOAP operation, or else a path from the url. */
  readonly operation: string
  /** Its arguments, in order. Whatever it returns, the query's filter, sort and paging are applied here. */
  readonly parameters?: (
    query: TransportQuery,
  ) => Readonly<Record<string, string | number | bigint | boolean | null | undefined>>
  /** The service's name for the table, such as `Table`, where it differs. */
  readonly table?: string
}

/** A call that takes a DataSet of changes. */
export interface SaveOperation {
  /** The SOAP operation, or else a path from the url. */
  readonly operation: string
  /** The name of the DataSet parameter. SOAP needs it. */
  readonly parameter?: string
  /** Whether the service saves in one transaction, so that a fault means that nothing was saved. */
  readonly atomic?: boolean
}

/** Where a .NET service is, and which of its operations read and save. */
export interface DiffGramTransportOptions extends HttpOptions {
  /** The service's address. */
  readonly url: string
  /** Without this, a fill is a GET and a save is a POST of plain XML. */
  readonly soap?: {
    /** The service's namespace, such as `http://tempuri.org/`. */
    readonly namespace: string
    /** A WCF service's contract, such as `IOrders`. */
    readonly contract?: string
    /** Defaults to `1.1`. */
    readonly version?: '1.1' | '1.2'
  }
  /** One operation that returns every table, or one for each table by its name. */
  readonly fill: string | Readonly<Record<string, string | FillOperation>>
  /** The operation that takes changes. Without it nothing can be saved. */
  readonly save?: SaveOperation
  /** As for `readXml` and `writeXml`. */
  readonly timeZone?: string
}
