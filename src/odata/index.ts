export { ODataTransport } from './odata-transport.js'
export type { ODataOptions } from './options.js'
