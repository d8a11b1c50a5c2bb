// What the layers above may use of server/.
export { openDatabase } from './database/open-database.js'
export { parameter, run } from './sql/statement.js'
