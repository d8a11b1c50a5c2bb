// What the layers above may use of server/.
export { openDatabase } from './database/open-database.js'
export { ruleOf, takesFromAnother } from './sql/catalog.js'
export { type Executor, parameter, run, textArray } from './sql/statement.js'
export { BASE_TYPE, columnNames, insertTriggers } from './sql/table-facts.js'
export { compare } from './tables/differences.js'
export { allowAll } from './access.js'
export { createDataHandler } from './handler.js'
export { definitionsOf } from './tables/definition-script.js'
