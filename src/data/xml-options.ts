/** How a table appears in XML. */
export interface TableXml {
  /** Defaults to the data set's. */
  readonly namespace?: string
  /** The XML namespace prefix. */
  readonly prefix?: string
}

/** How a data set appears in XML. */
export interface SetXml {
  /** The XML namespace of the root element, which tables inherit. */
  readonly namespace?: string
  /** The XML namespace prefix. */
  readonly prefix?: string
  /** The document's root element is a row, with no element for the data set around it. */
  readonly rootIsTable?: boolean
}

/** How a column appears in XML. */
export interface ColumnXml {
  /** Defaults to `element`. A `hidden` column is written in DiffGrams only. */
  readonly mapping?: 'element' | 'attribute' | 'simpleContent' | 'hidden'
  /** Defaults to the table's for an element, and to none for an attribute. */
  readonly namespace?: string
  /** The XML namespace prefix. */
  readonly prefix?: string
  /** Which zone a dateTime's clock is in. Defaults to `unspecifiedLocal`. */
  readonly dateTimeMode?: 'unspecifiedLocal' | 'unspecified' | 'local' | 'utc'
  /** The XSD built-in type, such as `date` or `integer`, where it is not the usual one for the column's type. */
  readonly type?: string
}

/** How a relation appears in XML. */
export interface RelationXml {
  /** Child rows are written inside their parent's element. */
  readonly nested?: boolean
}
