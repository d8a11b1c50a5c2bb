/**
 * The public classes that stand in front of the core. They are built on the operations, and those on the core, so the
 * core cannot import them. Each enters its own type here instead.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Faces {}

export type DataSet = Faces['set']
export type DataTable = Faces['table']
export type DataRow = Faces['row']
export type TableEvents = Faces['events']
